package dev.ringway.cli.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Rows;
import dev.ringway.cli.input.Rows.Row;
import dev.ringway.store.Entry;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of two columns, key and value. A header is known by those two words. */
final class PairRecords implements Records {
  private static final Set<String> KEY = Set.of("key", "keys", "键");
  private static final Set<String> VALUE = Set.of("value", "values", "val", "值");
  private static final Pattern KEY_HEADING =
      Pattern.compile("(\\p{L}+[_ ])?(key|id|name|code|uuid|sku|email)|_id");
  private static final Pattern DATUM = Pattern.compile("[\\d@]");

  private final String file;
  private final Rows rows;
  private final int keyColumn;
  private long line;
  private long skippedNulls;
  private boolean first;

  PairRecords(String file, Rows rows, @Nullable Boolean header, Consumer<String> warnings) {
    this.file = file;
    this.rows = rows;
    boolean stated = Boolean.TRUE.equals(header);
    List<Row> top =
        Boolean.FALSE.equals(header)
            ? List.of()
            : rows.through(row -> stated ? row.width() > 1 : isHeader(row.cells()));
    this.first = top.isEmpty();
    if (top.isEmpty()) {
      this.keyColumn = 0;
      Row row = rows.peek();
      if (header == null && row != null) {
        doubt(row, warnings);
      }
      return;
    }
    Row heading = top.get(top.size() - 1);
    requireNarrow(heading);
    this.keyColumn =
        VALUE.contains(word(heading.cell(0))) && KEY.contains(word(heading.cell(1))) ? 1 : 0;
    Titles.skip(file, top, "give --no-header", warnings);
  }

  static boolean isHeader(List<String> cells) {
    return cells.stream().map(PairRecords::word).anyMatch(KEY::contains)
        && cells.stream().map(PairRecords::word).anyMatch(VALUE::contains);
  }

  @Override
  public @Nullable Entry next() {
    Row row = rows.next();
    for (; row != null && row.cells().size() == 2 && !row.nulls().isEmpty(); row = rows.next()) {
      skippedNulls++;
    }
    if (row == null) {
      return null;
    }
    line = row.line();
    if (first) {
      requireNarrow(row);
      first = false;
    }
    if (row.cells().size() < 2 || row.width() > 2) {
      throw new InputException(
          file,
          line,
          row.width() > 2
              ? "more than a key and a value; put quotes around a cell that holds the delimiter"
              : "expected a key and a value, separated by a comma, a tab or a semicolon");
    }
    if (row.cell(keyColumn).isEmpty()) {
      throw new InputException(file, line, "the key is empty");
    }
    return Entry.of(row.cell(keyColumn), row.cell(1 - keyColumn).getBytes(UTF_8));
  }

  @Override
  public long skippedNulls() {
    return skippedNulls;
  }

  @Override
  public long line() {
    return line;
  }

  /** Loading a first row that was no record loses nothing, so doubt is only a warning. */
  private void doubt(Row first, Consumer<String> warnings) {
    String loaded = file + " line " + first.line() + " is loaded as a record";
    if (first.width() == 2
        && (KEY_HEADING.matcher(word(first.cell(0))).matches() || standsOut(first))) {
      warnings.accept(loaded + "; if it is a header, give --header or --key");
    } else if (first.width() == 1 && first.cells().size() > 1 && first.nulls().isEmpty()) {
      warnings.accept(loaded + " with an empty value; if it is a title, delete it");
    }
  }

  /** Returns whether a row is all words, above a column of numbers, dates, codes or addresses. */
  private boolean standsOut(Row first) {
    List<Row> below = rows.upcoming().stream().skip(1).toList();
    Predicate<String> datum = DATUM.asPredicate();
    return first.cells().stream().noneMatch(datum)
        && !below.isEmpty()
        && IntStream.range(0, 2)
            .anyMatch(i -> below.stream().map(row -> row.cell(i)).allMatch(datum));
  }

  private void requireNarrow(Row row) {
    if (row.width() > 2) {
      throw new InputException(
          file,
          row.line(),
          "%d columns, not just a key and a value; choose the key with --key COLUMN from %s"
              .formatted(row.width(), row.quoted()));
    }
  }

  private static String word(String cell) {
    return cell.strip().toLowerCase(Locale.ROOT);
  }
}
