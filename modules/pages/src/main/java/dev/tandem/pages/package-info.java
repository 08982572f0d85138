/** One style sheet, and the tiles and notices that every page is made of. */
package dev.tandem.pages;
