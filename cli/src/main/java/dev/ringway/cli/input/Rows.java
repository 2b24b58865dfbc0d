package dev.ringway.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, leaving out those that hold nothing. */
public final class Rows {
  /** How many rows down a header is looked for, under any title. */
  public static final int MAX_HEADER_ROW = 20;

  private static final int CELLS_QUOTED = 12;
  private static final int MAX_BYTES_AHEAD = 1 << 20;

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

    /** Returns the first cells as a message may list them. */
    public String quoted() {
      List<String> shown =
          cells.stream().limit(Math.min(width(), CELLS_QUOTED)).map(InputException::quote).toList();
      return String.join(", ", shown) + (width() > CELLS_QUOTED ? " and more" : "");
    }
  }

  private final Lines lines;
  private final LineFeeder feeder;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final long linesBefore;

  // What was met while looking ahead, to be delivered in its turn.
  private final Deque<Row> ahead = new ArrayDeque<>();
  private @Nullable InputException failureAhead;

  /** Reads a file from its start. */
  public Rows(Lines lines, Dialect dialect) {
    this.lines = lines;
    this.feeder = new LineFeeder(lines);
    this.linesBefore = dialect.declared() && lines.next() ? 1 : 0;
    try {
      this.parser = CSVParser.parse(feeder, dialect.format());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.records = parser.iterator();
  }

  /** Returns whether a cell is what spreadsheets call a row that sums the others up. */
  public static boolean saysTotal(String cell) {
    return cell.strip().matches("(?i)(grand )?totals?:?|sum|合计|总计");
  }

  /** Returns the next row, or null after the last. */
  public @Nullable Row next() {
    peek();
    return ahead.poll();
  }

  /** Returns the row that {@link #next} will. */
  public @Nullable Row peek() {
    if (ahead.isEmpty() && !lookAhead() && failureAhead != null) {
      throw failureAhead;
    }
    return ahead.peek();
  }

  /** Takes all rows up to and including a header; or none, if no header comes soon. */
  public List<Row> through(Predicate<Row> isHeader) {
    for (boolean more = true; more && ahead.stream().noneMatch(isHeader); ) {
      more = ahead.size() < MAX_HEADER_ROW && lines.bytesRead() < MAX_BYTES_AHEAD && lookAhead();
    }
    List<Row> taken = new ArrayList<>();
    for (boolean more = ahead.stream().anyMatch(isHeader); more; ) {
      taken.add(ahead.element());
      more = !isHeader.test(ahead.remove());
    }
    return taken;
  }

  private boolean lookAhead() {
    while (failureAhead == null) {
      long line = linesBefore + parser.getCurrentLineNumber() + 1;
      feeder.startRecord(line);
      try {
        if (!records.hasNext()) {
          return false;
        }
        Row row = new Row(line, Arrays.asList(records.next().values()));
        if (row.width() > 0) {
          return ahead.add(row);
        }
      } catch (InputException e) {
        failureAhead = e;
      } catch (UncheckedIOException e) {
        failureAhead =
            new InputException(
                lines.name(),
                line,
                "a quoted cell is never closed, or text follows its closing quote;"
                    + " inside quotes, write a quote as \"\"");
      }
    }
    return false;
  }
}
