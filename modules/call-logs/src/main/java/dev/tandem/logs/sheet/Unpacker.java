package dev.tandem.logs.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import dev.tandem.files.FileKind;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Finds the tables in a file, by what it holds and not by its name. Pipes and archives are copied
 * to temporary files, so that they are known to be whole before a row is used, and can be read
 * again cheaply.
 */
final class Unpacker {
  private static final int DEEPEST_ARCHIVE = 2;
  private static final int MOST_ENTRIES = 2000;
  private static final int BUFFER_BYTES = 1 << 16;

  /** What an operating system or an office program leaves in a folder. */
  private static final Pattern LITTER =
      Pattern.compile("(?i)(^|/)(__MACOSX/|\\.[^./]|~\\$|thumbs\\.db$|desktop\\.ini$)");

  /** Anything else might be a part of the log, and must be read or refused. */
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?i)(^|/)(read.?me|licen[cs]e)[^/]*$|\\.(md|pdf|docx?|rtf|pptx?|png|jpe?g|gif|svg|html?|json|xml|ya?ml)$");

  private final SourceOptions options;
  private final Allowance allowance;

  private Unpacker(SourceOptions options, Allowance allowance) {
    this.options = options;
    this.allowance = allowance;
  }

  static List<Source> tables(Path file, SourceOptions options) throws IOException {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new UserError(name + " is a folder; give a file in it");
    }
    // On some systems, each opening of these goes on from where the last one stopped.
    boolean descriptor = file.startsWith("/dev/stdin") || file.startsWith("/dev/fd");
    Path stored = file;
    if (descriptor || !Files.isRegularFile(file)) {
      try (InputStream pipe = Allowance.forPipe().meter(Files.newInputStream(file))) {
        stored = Spool.copy(name, pipe);
      }
    }
    return new Unpacker(options, Allowance.forArchive(Files.size(stored))).open(name, stored, 0);
  }

  private List<Source> open(String name, Path file, int depth) throws IOException {
    if (depth > DEEPEST_ARCHIVE) {
      throw new UserError(name + " is in an archive within archives; unpack them first");
    }
    ByteSource bytes = MoreFiles.asByteSource(file);
    FileKind kind = FileKind.of(bytes.slice(0, FileKind.SIGNATURE_BYTES).read());
    return switch (kind) {
      case TEXT -> List.of(new TextSource(name, bytes, options.encoding()));
      case GZIP -> open(name, gunzip(name, bytes), depth + 1);
      case ZIP -> openZip(name, file, depth);
      case COMPOUND ->
          throw isEncrypted(bytes)
              ? refusal(name, "an encrypted workbook", "save a copy with no password, or as CSV")
              : refusal(name, "an Excel 97-2003 file (.xls)", "save it as .xlsx or CSV");
      case TAR, OTHER_ARCHIVE -> throw refusal(name, kind, "unpack it first");
      case PDF, PARQUET, SQLITE -> throw refusal(name, kind, "export the table as CSV or .xlsx");
    };
  }

  private Path gunzip(String name, ByteSource bytes) throws IOException {
    try (InputStream packed = bytes.openStream();
        InputStream in = new GZIPInputStream(packed, BUFFER_BYTES)) {
      return Spool.copy(name, allowance.meter(in));
    } catch (IOException e) {
      throw Spool.damaged(name, e);
    }
  }

  private List<Source> openZip(String name, Path file, int depth) {
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      if (zip.getEntry("xl/workbook.bin") != null) {
        throw refusal(name, "a binary workbook (.xlsb)", "save it as .xlsx or CSV");
      }
      if (zip.getEntry("mimetype") != null && zip.getEntry("content.xml") != null) {
        throw refusal(name, "an OpenDocument file (.ods)", "save it as .xlsx or CSV");
      }
      if (zip.getEntry("Index/Document.iwa") != null) {
        throw refusal(name, "an Apple Numbers file", "export it as .xlsx or CSV");
      }
      if (zip.getEntry("[Content_Types].xml") == null && zip.getEntry("xl/workbook.xml") == null) {
        checkDirectory(zip, file);
        return entries(name, zip, depth);
      }
      WorkbookCheck.run(name, zip, allowance);
    } catch (IOException e) {
      throw Spool.damaged(name, e);
    }
    return List.of(new WorkbookSource(name, file, options.worksheet()));
  }

  private List<Source> entries(String name, ZipFile zip, int depth) throws IOException {
    List<ZipArchiveEntry> entries =
        Collections.list(zip.getEntries()).stream()
            .filter(entry -> !entry.isDirectory() && !LITTER.matcher(entry.getName()).find())
            .sorted(Comparator.comparing(ZipArchiveEntry::getName))
            .toList();
    if (entries.size() > MOST_ENTRIES) {
      throw new UserError("%s holds more than %s files".formatted(name, MOST_ENTRIES));
    }
    List<Source> sources = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (ZipArchiveEntry entry : entries) {
      if (entry.getSize() == 0 || DOCUMENT.matcher(entry.getName()).find()) {
        skipped.add(entry.getName());
        continue;
      }
      if (!zip.canReadEntryData(entry)) {
        boolean locked = entry.getGeneralPurposeBit().usesEncryption();
        throw refusal(
            name, locked ? "a zip with a password" : "an unusual kind of zip", "unpack it first");
      }
      String inner = name + "/" + entry.getName();
      try (InputStream in = allowance.meter(zip, entry)) {
        sources.addAll(open(inner, Spool.copy(inner, in), depth + 1));
      }
    }
    if (sources.isEmpty()) {
      throw new UserError(
          name + " holds no table" + (skipped.isEmpty() ? "" : ", only " + NameList.of(skipped)));
    }
    if (!skipped.isEmpty()) {
      sources
          .get(0)
          .note("Skipped in %s, as empty or not tables: %s.".formatted(name, NameList.of(skipped)));
    }
    return sources;
  }

  /**
   * The library takes damage in a zip's directory for its end, and would lose the files after it.
   * The JDK's reader objects, but knows only the usual compression.
   */
  private static void checkDirectory(ZipFile zip, Path file) throws IOException {
    if (Collections.list(zip.getEntries()).stream()
        .allMatch(
            entry ->
                entry.getMethod() <= ZipArchiveEntry.DEFLATED && zip.canReadEntryData(entry))) {
      new java.util.zip.ZipFile(file.toFile(), ISO_8859_1).close();
    }
  }

  /** Looks for the streams of an encrypted package at the start of the file's directory. */
  private static boolean isEncrypted(ByteSource compound) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
    header.put(compound.slice(0, header.capacity()).read());
    long sectorBytes = header.getShort(0x1e) == 12 ? 4096 : 512;
    long directory = (1 + Integer.toUnsignedLong(header.getInt(0x30))) * sectorBytes;
    String names = new String(compound.slice(directory, 4096).read(), UTF_16LE);
    return names.contains("Encrypt") || names.contains("DataSpaces");
  }

  private static UserError refusal(String name, Object what, String advice) {
    return new UserError("%s is %s, which Tandem does not read; %s".formatted(name, what, advice));
  }
}
