package dev.ringway.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, leaving out those that hold nothing. */
public final class Rows {
  /** How many rows down a header is looked for, under any title. */
  public static final int MAX_HEADER_ROW = 20;

  private static final Pattern DATABASE_MARK = Pattern.compile("\\\\[ntN\\\\]|^NULL$");
  private static final int CELLS_QUOTED = 12;
  private static final int MAX_BYTES_AHEAD = 1 << 20;

  /** A row's cells, the line on which it starts, and which of its empty cells are nulls. */
  public record Row(long line, List<String> cells, Set<Integer> nulls) {
    /** Makes a row without nulls. */
    public Row(long line, List<String> cells) {
      this(line, cells, Set.of());
    }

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
  private final @Nullable UnquotedTsv unquoted;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final long linesBefore;
  private boolean mayBeFromDatabase;

  // What was met while looking ahead, to be delivered in its turn.
  private final Deque<Row> ahead = new ArrayDeque<>();
  private @Nullable InputException failureAhead;

  /** Reads a file from its start. */
  public Rows(Lines lines, Dialect dialect) {
    this.lines = lines;
    TsvStyle tsv = dialect.tsv();
    this.unquoted = tsv == null || tsv == TsvStyle.QUOTED ? null : new UnquotedTsv(lines, tsv);
    this.mayBeFromDatabase = dialect.delimiter() == '\t' && tsv == null;
    this.linesBefore = dialect.declared() && lines.next() ? 1 : 0;
    try {
      this.parser = CSVParser.parse(new LineFeeder(lines), dialect.format());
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

  /** Returns the rows that have been looked at but not yet taken. */
  public List<Row> upcoming() {
    return List.copyOf(ahead);
  }

  private boolean lookAhead() {
    while (failureAhead == null) {
      long line = linesBefore + parser.getCurrentLineNumber() + 1;
      try {
        Row row = unquoted == null ? quoted(line) : unquoted.next();
        if (row == null) {
          return false;
        }
        if (row.width() > 0 || !row.nulls().isEmpty()) {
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
                    + " inside quotes, write a quote as \"\", or for tabs give --tsv plain");
      }
    }
    return false;
  }

  private @Nullable Row quoted(long line) {
    lines.startRecord(line);
    if (!records.hasNext()) {
      return null;
    }
    List<String> cells = Arrays.asList(records.next().values());
    if (mayBeFromDatabase && cells.stream().anyMatch(cell -> DATABASE_MARK.matcher(cell).find())) {
      mayBeFromDatabase = false;
      lines.warn(
          line,
          "backslashes and NULL are kept as they are, and quotes around a cell are removed; if a"
              + " database wrote this file, give --tsv postgres or --tsv mysql, or else --tsv quoted");
    }
    return new Row(line, cells);
  }
}
