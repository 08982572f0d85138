/** Works out what the rows of an export mean, and doubts a reading that is implausible. */
package dev.tandem.logs.reading;
