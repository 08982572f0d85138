package dev.tandem.logs.sheet;

import com.google.common.base.Throwables;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Longs;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Goes through a workbook once before the library does, since that sets no limits: it holds every
 * style and shared string, and a whole row, and makes room for any column or string that a cell
 * names.
 */
final class WorkbookCheck {
  /** For a row, a shared string, or the whole of a part that has neither. */
  private static final int MOST_XML_BYTES = 16 << 20;

  private static final int BYTES_OF_A_STRING = 56;
  private static final long ROOM_FOR_STRINGS = Runtime.getRuntime().maxMemory() / 3;
  private static final Set<String> PARTS_THAT_ARE_READ =
      Set.of("Types", "Relationships", "workbook", "styleSheet", "sst", "worksheet");

  private final String name;
  private final XMLInputFactory parsers = XMLInputFactory.newFactory();
  private boolean hasWorkbook;
  private long strings;
  private long stringBytes;
  private long highestStringUsed = -1;
  private long row;
  private long bytesInItem;

  private WorkbookCheck(String name) {
    this.name = name;
    parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    parsers.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
  }

  /** Throws a {@link UserError} if the workbook is past a limit, or else if it is damaged. */
  static void run(String name, ZipFile zip, Allowance allowance) throws IOException {
    WorkbookCheck check = new WorkbookCheck(name);
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (entry.getName().matches("(?i).*\\.(xml|rels)") && entry.getSize() != 0) {
        try (InputStream in = allowance.meter(zip, entry)) {
          check.part(in);
        }
      }
    }
    if (!check.hasWorkbook) {
      throw new UserError(name + " is an Office document, but not a workbook");
    }
    if (check.highestStringUsed >= check.strings) {
      throw new IOException("a cell names a shared string that is not there");
    }
  }

  private void part(InputStream in) {
    row = 0;
    bytesInItem = 0;
    try {
      XMLStreamReader xml = parsers.createXMLStreamReader(withinItemLimit(in));
      while (!xml.isStartElement()) {
        xml.next();
      }
      if (PARTS_THAT_ARE_READ.contains(xml.getLocalName())) {
        hasWorkbook |= xml.getLocalName().equals("workbook");
        elements(xml, xml.getLocalName().equals("sst"));
        ByteStreams.exhaust(in);
      }
    } catch (IOException | XMLStreamException | RuntimeException e) {
      // The parser wraps what its stream throws, sometimes in an unchecked exception.
      for (Throwable cause : Throwables.getCausalChain(e)) {
        if (cause instanceof UserError known) {
          throw known;
        } else if (cause instanceof Allowance.UsedUp) {
          throw error(String.valueOf(cause.getMessage()));
        }
      }
      throw Spool.damaged(name, e);
    }
  }

  private void elements(XMLStreamReader xml, boolean sharedStrings) throws XMLStreamException {
    boolean usesString = false;
    while (xml.hasNext() && !(xml.isEndElement() && xml.getLocalName().equals("sheetData"))) {
      xml.next();
      if (sharedStrings && xml.isCharacters()) {
        keep(2L * xml.getTextLength());
      } else if (xml.isStartElement()) {
        switch (xml.getLocalName()) {
          case "row" -> {
            row = Objects.requireNonNullElse(Longs.tryParse(attribute(xml, "r")), row + 1);
            bytesInItem = 0;
          }
          case "si" -> {
            strings++;
            keep(BYTES_OF_A_STRING);
            bytesInItem = 0;
          }
          case "c" -> usesString = cell(xml);
          case "v" -> {
            String index = usesString ? xml.getElementText() : "";
            if (!index.isEmpty()) {
              highestStringUsed = Math.max(highestStringUsed, Long.parseLong(index));
            }
          }
          default -> {}
        }
      }
    }
  }

  /** Answers whether the cell's value is the number of a shared string. */
  private boolean cell(XMLStreamReader xml) {
    String address = attribute(xml, "r");
    if (address.length() > 3 && address.chars().filter(Character::isLetter).count() > 3) {
      throw error(SheetLimits.ROW_TOO_WIDE);
    }
    return attribute(xml, "t").equals("s");
  }

  private void keep(long bytes) {
    stringBytes += bytes;
    if (stringBytes > ROOM_FOR_STRINGS) {
      throw error(
          "its shared strings need more than %s MB, a third of the heap; save it as CSV, or raise -Xmx in JAVA_OPTS"
              .formatted(ROOM_FOR_STRINGS >> 20));
    }
  }

  private InputStream withinItemLimit(InputStream in) {
    return new WatchedStream(in) {
      @Override
      void saw(int bytes) {
        bytesInItem += bytes;
        if (bytesInItem > MOST_XML_BYTES) {
          throw error(
              "%s takes more than %s MB; save the table as CSV"
                  .formatted(
                      row > 0 ? "the row" : "a shared string or the formatting",
                      MOST_XML_BYTES >> 20));
        }
      }
    };
  }

  private UserError error(String problem) {
    return new UserError("%s%s: %s".formatted(name, row > 0 ? ":" + row : "", problem));
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }
}
