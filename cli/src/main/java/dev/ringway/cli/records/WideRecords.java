package dev.ringway.cli.records;

import static dev.ringway.cli.input.InputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Rows;
import dev.ringway.cli.input.Rows.Row;
import dev.ringway.cli.output.Json;
import dev.ringway.store.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a header. One column is the key, and the value is the row as a JSON object. */
final class WideRecords implements Records {
  private final String file;
  private final Rows rows;
  private final List<String> headings = new ArrayList<>();
  private final int keyColumn;
  private final Consumer<String> warnings;
  private long line;
  private long skippedNulls;
  private String lastKey = "";

  WideRecords(String file, Rows rows, String key, Consumer<String> warnings) {
    this.file = file;
    this.rows = rows;
    this.warnings = warnings;
    List<Row> top = rows.through(row -> find(key, row) >= 0);
    if (top.isEmpty()) {
      List<Row> titled = rows.through(row -> row.width() > 1);
      Row header = titled.isEmpty() ? rows.next() : titled.get(titled.size() - 1);
      throw header == null
          ? new InputException(file + " is empty")
          : new InputException(
              file, header.line(), "no column " + quote(key) + " among " + header.quoted());
    }
    Row header = top.get(top.size() - 1);
    Titles.skip(file, top, "check --key", warnings);
    this.keyColumn = find(key, header);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < header.width(); i++) {
      String heading = header.cell(i).isBlank() ? "column " + (i + 1) : header.cell(i).strip();
      if (!seen.add(heading)) {
        throw new InputException(
            file, header.line(), "two columns are called " + quote(heading) + "; rename one");
      }
      headings.add(heading);
    }
  }

  @Override
  public @Nullable Entry next() throws IOException {
    Row row = rows.next();
    for (; row != null && row.nulls().contains(keyColumn); row = rows.next()) {
      skippedNulls++;
    }
    if (row == null) {
      if (Rows.saysTotal(lastKey)) {
        warnings.accept(
            file + " line " + line + " is loaded as a record, but may be a row of totals");
      }
      return null;
    }
    line = row.line();
    lastKey = row.cell(keyColumn);
    if (row.width() > headings.size() || row.cells().size() < headings.size()) {
      throw new InputException(
          file,
          line,
          "the header has %d cells, but this row has %d"
              .formatted(headings.size(), row.cells().size()));
    }
    if (row.cell(keyColumn).isEmpty()) {
      throw new InputException(
          file, line, "the key, " + quote(headings.get(keyColumn)) + ", is empty");
    }
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    try (JsonGenerator json = Json.compact(value)) {
      json.writeStartObject();
      for (int i = 0; i < headings.size(); i++) {
        json.writeStringField(headings.get(i), row.nulls().contains(i) ? null : row.cell(i));
      }
      json.writeEndObject();
    }
    return Entry.of(row.cell(keyColumn), value.toByteArray());
  }

  @Override
  public long skippedNulls() {
    return skippedNulls;
  }

  @Override
  public long line() {
    return line;
  }

  /** Returns the column of exactly this name, or else the first that differs only in case. */
  private static int find(String key, Row row) {
    List<String> cells = row.cells().stream().map(String::strip).toList();
    int exact = cells.indexOf(key.strip());
    return exact >= 0
        ? exact
        : IntStream.range(0, cells.size())
            .filter(i -> cells.get(i).equalsIgnoreCase(key.strip()))
            .findFirst()
            .orElse(-1);
  }
}
