/** What may be wrong with a reading and what would mend it, in terms that a command can word. */
package dev.tandem.logs.problem;
