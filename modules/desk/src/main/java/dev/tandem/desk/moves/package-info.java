/** The named steps that alone change a task, and that say what happened as they do. */
package dev.tandem.desk.moves;
