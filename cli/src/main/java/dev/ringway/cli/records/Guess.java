package dev.ringway.cli.records;

import static dev.ringway.cli.input.InputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.Dialect;
import dev.ringway.cli.input.KeyFile;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.Rows;
import dev.ringway.store.Entry;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds keys in a file that nobody has explained, and says what it chose. Only a demo may. */
final class Guess {
  private static final Pattern KEY_FIELD = Pattern.compile("\"key(Base64)?\"\\s*+:");
  private static final Pattern VALUE_FIELD = Pattern.compile("\"value(Base64)?\"\\s*+:");
  private static final Pattern ID_FIELD = Pattern.compile("\"(key|_?id)\"\\s*+:");
  private static final Pattern ANY_FIELD = Pattern.compile("\"([^\"\\\\]++)\"\\s*+:\\s*+[\"\\d]");

  private Guess() {}

  /** Returns the field to take as the key, or null if the objects are keys and values. */
  static @Nullable String field(Lines lines, String head, Consumer<String> warnings) {
    if (KEY_FIELD.matcher(head).find() && VALUE_FIELD.matcher(head).find()) {
      return null;
    }
    for (Pattern pattern : List.of(ID_FIELD, ANY_FIELD)) {
      Matcher field = pattern.matcher(head);
      if (field.find()) {
        return chosen("field", field.group(1), lines, warnings);
      }
    }
    return null;
  }

  static Records table(
      Lines lines,
      Dialect dialect,
      List<List<String>> sample,
      @Nullable Boolean header,
      Consumer<String> warnings) {
    List<List<String>> rows =
        sample.stream().dropWhile(row -> new Rows.Row(0, row).width() < 2).toList();
    // The sample may end in the middle of a row.
    List<List<String>> whole = rows.subList(0, Math.max(Math.min(1, rows.size()), rows.size() - 1));
    if (!whole.isEmpty() && whole.stream().allMatch(row -> row.size() == whole.get(0).size())) {
      List<String> first = whole.get(0).subList(0, new Rows.Row(0, whole.get(0)).width());
      if (first.size() == 2 && (rows.size() == sample.size() || PairRecords.isHeader(first))) {
        return new PairRecords(lines.name(), new Rows(lines, dialect), header, warnings);
      }
      if (first.size() > 2 && looksLikeHeader(first)) {
        String key = first.get(mostDistinct(whole, first.size())).strip();
        return new WideRecords(
            lines.name(),
            new Rows(lines, dialect),
            chosen("column", key, lines, warnings),
            warnings);
      }
    }
    if (!sample.isEmpty()) {
      warnings.accept(lines.name() + " is no table with a header, so each line is taken as a key");
    }
    return new NumberedLines(lines);
  }

  private static boolean looksLikeHeader(List<String> cells) {
    return cells.stream().map(String::strip).distinct().count() == cells.size()
        && cells.stream().noneMatch(cell -> cell.isBlank() || cell.strip().matches("[\\d.+-]+"));
  }

  private static int mostDistinct(List<List<String>> rows, int columns) {
    int best = 0;
    long most = 0;
    for (int i = 0; i < columns; i++) {
      int column = i;
      List<String> cells = rows.stream().map(row -> row.get(column)).toList();
      long distinct =
          cells.stream().anyMatch(String::isBlank) ? 0 : cells.stream().distinct().count();
      if (distinct > most) {
        most = distinct;
        best = column;
      }
    }
    return best;
  }

  private static String chosen(String kind, String key, Lines lines, Consumer<String> warnings) {
    warnings.accept(
        "taking %s %s of %s as the key; --key chooses another"
            .formatted(kind, quote(key), lines.name()));
    return key;
  }

  /** Each line is a key, and its number is the value. */
  private record NumberedLines(Lines lines) implements Records {
    @Override
    public @Nullable Entry next() {
      return KeyFile.advance(lines)
          ? Entry.of(lines.text(), Long.toString(lines.number()).getBytes(UTF_8))
          : null;
    }

    @Override
    public long line() {
      return lines.number();
    }
  }
}
