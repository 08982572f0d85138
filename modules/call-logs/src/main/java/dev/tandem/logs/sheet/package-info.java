/** Reads exported tables, however they spell separators, numbers, dates and durations. */
package dev.tandem.logs.sheet;
