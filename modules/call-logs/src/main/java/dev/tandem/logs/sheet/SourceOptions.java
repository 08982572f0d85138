package dev.tandem.logs.sheet;

import java.nio.charset.Charset;
import java.util.Optional;

/**
 * What the user has said about a file.
 *
 * @param encoding of text that is not Unicode
 * @param worksheet of a workbook, by its name or its number from 1
 */
public record SourceOptions(Optional<Charset> encoding, Optional<String> worksheet) {}
