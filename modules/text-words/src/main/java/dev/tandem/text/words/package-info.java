/** Reads a text as its words and pairs of words. */
package dev.tandem.text.words;
