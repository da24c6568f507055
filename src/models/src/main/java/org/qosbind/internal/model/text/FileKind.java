package org.qosbind.internal.model.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;

/** What a file is given as. That decides the advice for one in another format. */
public enum FileKind {
  MODEL("Give the .bpmn or .bpel file itself, as the modeler saves it."),
  CATALOG("Save the table as CSV: in a spreadsheet, choose Save As and the type 'CSV UTF-8'."),
  SIDE_FILE("Save it as plain text.");

  /** Formats that are no text, by their first bytes. */
  private static final Map<String, String> SIGNATURES =
      Map.of(
          "PK\3\4", "a workbook, a document or a ZIP archive",
          "\320\317\21\340", "an .xls workbook, or another Office file that is old or encrypted",
          "\37\213", "a gzip archive",
          "7z\274\257", "a 7-Zip archive",
          "%PDF-", "a PDF document",
          "\211PNG", "an image",
          "PAR1", "a Parquet file",
          "SQLite format", "a database");

  private final String advice;

  FileKind(String advice) {
    this.advice = advice;
  }

  /** The mistake of giving {@code format}, such as "a PDF document", as this kind of file. */
  Mistake refusal(String format) {
    return new Mistake("this is " + format + ". " + advice);
  }

  /** Throws a {@link Mistake} for a known format that is no text. */
  void requireText(byte[] content) {
    String start = new String(content, 0, Math.min(content.length, 16), ISO_8859_1);
    SIGNATURES.forEach(
        (signature, format) -> {
          if (start.startsWith(signature)) {
            throw refusal(format);
          }
        });
  }
}
