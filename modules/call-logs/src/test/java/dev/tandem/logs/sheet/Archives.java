package dev.tandem.logs.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes the bytes of archives and workbooks. */
final class Archives {
  private static final String OFFICE = "application/vnd.openxmlformats-officedocument";

  private Archives() {}

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** Each entry is text or bytes. */
  static byte[] zip(Map<String, ?> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, ?> entry : new TreeMap<>(entries).entrySet()) {
        ZipEntry header = new ZipEntry(entry.getKey());
        header.setTime(0);
        out.putNextEntry(header);
        out.write(
            entry.getValue() instanceof byte[] raw
                ? raw
                : entry.getValue().toString().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** A worksheet: the attributes of its entry in the workbook, and its rows as XML. */
  record Tab(String attributes, String rows) {}

  /**
   * The parts of a workbook whose style 1 has this number format, or built-in format's number, and
   * whose shared string 0 is "rich text".
   */
  static Map<String, String> workbook(String format, boolean from1904, List<Tab> tabs) {
    Map<String, String> parts = new TreeMap<>();
    StringBuilder sheets = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 0; i < tabs.size(); i++) {
      sheets.append("<sheet %s r:id='r%s'/>".formatted(tabs.get(i).attributes(), i));
      links.append("<Relationship Id='r%1$s' Target='sheet%1$s.xml'/>".formatted(i));
      parts.put(
          "xl/sheet" + i + ".xml",
          "<worksheet><sheetData>" + tabs.get(i).rows() + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        """
        <Types><Override PartName='/xl/styles.xml' ContentType='%1$s.spreadsheetml.styles+xml'/>
        <Override PartName='/xl/strings.xml' ContentType='%1$s.spreadsheetml.sharedStrings+xml'/></Types>
        """
            .formatted(OFFICE));
    parts.put(
        "xl/workbook.xml",
        """
        <workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>
        <workbookPr date1904='%s'/><sheets>%s</sheets></workbook>
        """
            .formatted(from1904, sheets));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts>
        <cellXfs><xf numFmtId='0'/><xf numFmtId='%s'/></cellXfs></styleSheet>
        """
            .formatted(format, format.matches("[1-9]\\d") ? format : "164"));
    parts.put("xl/strings.xml", "<sst><si><r><t>rich </t></r><r><t>text</t></r></si></sst>");
    return parts;
  }

  /** Rows of inline strings, each given with commas between its cells. */
  static String rows(String... lines) {
    StringBuilder xml = new StringBuilder();
    for (String line : lines) {
      String cell = "<c t='inlineStr'><is><t>";
      xml.append(
          "<row>" + cell + line.replace(",", "</t></is></c>" + cell) + "</t></is></c></row>");
    }
    return xml.toString();
  }
}
