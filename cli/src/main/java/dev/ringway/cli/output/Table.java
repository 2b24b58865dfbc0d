package dev.ringway.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Columns of text that line up on a terminal. A column with no entries is left out. */
public final class Table {
  /** One column's heading, and the side that its entries line up on. */
  public record Column(String heading, boolean alignRight) {}

  private final List<Column> columns;
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table with no rows. */
  public Table(Column... columns) {
    this.columns = List.of(columns);
  }

  /** Returns a column for text. */
  public static Column left(String heading) {
    return new Column(heading, false);
  }

  /** Returns a column for numbers. */
  public static Column right(String heading) {
    return new Column(heading, true);
  }

  /** Adds a row, with one cell for each column. */
  public void row(String... cells) {
    rows.add(Arrays.stream(cells).map(Visible::text).toList());
  }

  /** Returns the headings and the rows. */
  public List<String> lines() {
    int[] widths = IntStream.range(0, columns.size()).map(this::width).toArray();
    List<String> lines = new ArrayList<>();
    lines.add(line(columns.stream().map(Column::heading).toList(), widths));
    rows.forEach(row -> lines.add(line(row, widths)));
    return lines;
  }

  private int width(int column) {
    int widest = rows.stream().mapToInt(row -> Visible.width(row.get(column))).max().orElse(0);
    return widest == 0 ? 0 : Math.max(widest, Visible.width(columns.get(column).heading()));
  }

  private String line(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      if (widths[i] > 0) {
        String cell = cells.get(i);
        String padding = " ".repeat(widths[i] - Visible.width(cell));
        line.append(columns.get(i).alignRight() ? padding + cell : cell + padding).append("  ");
      }
    }
    return line.toString().stripTrailing();
  }
}
