/** A log once it is read: its calls, and the hours in which it is open. */
package dev.tandem.logs.log;
