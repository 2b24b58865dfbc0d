package dev.ringway.cli.input;

import dev.ringway.cli.output.Figures;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, leaving out those that hold nothing. */
public final class Rows {
  /** A row's cells, and the line on which it starts. */
  public record Row(long line, List<String> cells) {
    /** Returns a cell, which is empty if the row ends before it. */
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the number of cells, not counting the blank ones at the end. */
    public int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isBlank()) {
        width--;
      }
      return width;
    }
  }

  private final Lines lines;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final long linesBefore;
  private long line;
  private long rowBytes;

  /** Reads a file from its start. */
  public Rows(Lines lines, Dialect dialect) {
    this.lines = lines;
    this.linesBefore = dialect.declared() && lines.next() ? 1 : 0;
    try {
      this.parser = CSVParser.parse(new LineFeeder(), dialect.format());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.records = parser.iterator();
  }

  /** Returns the next row, or null after the last. */
  public @Nullable Row next() {
    while (true) {
      line = linesBefore + parser.getCurrentLineNumber() + 1;
      rowBytes = 0;
      try {
        if (!records.hasNext()) {
          return null;
        }
      } catch (UncheckedIOException e) {
        throw new InputException(
            lines.name(),
            line,
            "a quoted cell is never closed, or text follows its closing quote;"
                + " inside quotes, write a quote as \"\"");
      }
      Row row = new Row(line, Arrays.asList(records.next().values()));
      if (row.width() > 0) {
        return row;
      }
    }
  }

  /** Hands the parser one line at a time, so that a bad line fails no row before it. */
  private final class LineFeeder extends Reader {
    private String text = "";
    private int at;

    @Override
    public int read(char[] into, int offset, int length) {
      if (at == text.length()) {
        if (!lines.next()) {
          return -1;
        }
        rowBytes += lines.length() + 1L;
        if (rowBytes > lines.maxLineBytes() + 1L) {
          throw new InputException(
              lines.name(),
              line,
              "the row is longer than the limit of %s; is a quote left open?"
                  .formatted(Figures.bytes(lines.maxLineBytes())));
        }
        text = lines.textWithTerminator();
        at = 0;
      }
      int count = Math.min(length, text.length() - at);
      text.getChars(at, at + count, into, offset);
      at += count;
      return count;
    }

    @Override
    public void close() {
      // Whoever opened the file closes it.
    }
  }
}
