package dev.ringway.cli.input;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * How a table separates its cells.
 *
 * @param delimiter the character between cells
 * @param padded whether a blank follows the delimiter, without being part of the cell
 * @param tsv how cells are written, if the user has said so or the file cannot be a quoted one
 * @param declared whether the first line is Excel's {@code sep=} rather than a row
 */
public record Dialect(char delimiter, boolean padded, @Nullable TsvStyle tsv, boolean declared) {
  /** A cell that goes on after its closing quote, which no writer of quoted cells produces. */
  private static final Pattern QUOTE_AS_TEXT =
      Pattern.compile("(?m)(^|\t)\"[^\"\t\r\n]++\" *+[^\"\t\r\n]");

  private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])\"?[\\r\\n]");
  private static final int ROWS_SAMPLED = 200;

  /** How well one delimiter explains the first rows. */
  private record Fit(char delimiter, long evenRows, long cellsWithQuotes) {}

  private static final Comparator<Fit> BEST_FIRST =
      comparingLong(Fit::evenRows).reversed().thenComparingLong(Fit::cellsWithQuotes);

  /**
   * Returns the dialect of a file that starts with this text: a stated delimiter if there is one,
   * or else whichever of tab, comma and semicolon gives the most rows the same number of cells.
   */
  public static Dialect of(String file, String head, @Nullable Character stated, String remedy) {
    Matcher declaration = DECLARATION.matcher(head);
    boolean declared = declaration.lookingAt();
    String body = declared ? head.substring(declaration.end()) : head;
    char delimiter;
    if (stated != null) {
      delimiter = stated;
    } else {
      delimiter = declared ? declaration.group(1).charAt(0) : detect(file, body, remedy);
    }
    boolean plain = delimiter == '\t' && QUOTE_AS_TEXT.matcher(body).find();
    return new Dialect(
        delimiter, isPadded(body, delimiter), plain ? TsvStyle.PLAIN : null, declared);
  }

  /** Returns the dialect of tab-separated cells in this style. */
  public static Dialect of(TsvStyle style) {
    return new Dialect('\t', false, style, false);
  }

  /** Returns the first rows of this text that are not empty, read forgivingly. */
  public List<List<String>> sample(String head) {
    return sample(head, this).skip(declared ? 1 : 0).toList();
  }

  CSVFormat format() {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(padded)
        .get();
  }

  /** A cell that is empty or needed quotes says nothing either way. */
  private static boolean isPadded(String head, char delimiter) {
    List<String> seconds =
        sample(head, new Dialect(delimiter, false, null, false))
            .filter(row -> row.size() > 1)
            .map(row -> row.get(1))
            .filter(cell -> !cell.isEmpty() && cell.indexOf(delimiter) < 0)
            .filter(cell -> cell.startsWith(" ") || !(cell.contains("\"") || cell.contains("\n")))
            .toList();
    return !Character.isWhitespace(delimiter)
        && seconds.size() > 1
        && seconds.stream().allMatch(cell -> cell.startsWith(" "));
  }

  private static char detect(String file, String head, String remedy) {
    List<Fit> fits = Stream.of(',', '\t', ';').map(c -> fit(c, head)).sorted(BEST_FIRST).toList();
    String name = file.toLowerCase(Locale.ROOT);
    Fit tab = fits.stream().filter(fit -> fit.delimiter() == '\t').findFirst().orElseThrow();
    Fit best = fits.get(0);
    // Commas and semicolons are common inside text, and tabs are not.
    if (tab.evenRows() > 0
        && (name.endsWith(".tsv")
            || (!name.endsWith(".csv") && BEST_FIRST.compare(tab, best) == 0))) {
      return '\t';
    }
    if (best.evenRows() > 0 && BEST_FIRST.compare(best, fits.get(1)) == 0) {
      throw new InputException(
          "%s: both '%s' and '%s' split its lines evenly, so either could be the delimiter; %s"
              .formatted(file, best.delimiter(), fits.get(1).delimiter(), remedy));
    }
    return best.evenRows() > 0 ? best.delimiter() : ',';
  }

  private static Fit fit(char delimiter, String head) {
    List<List<String>> rows = sample(head, new Dialect(delimiter, true, null, false)).toList();
    long evenRows =
        rows.stream()
            .filter(row -> row.size() > 1)
            .collect(groupingBy(List::size, counting()))
            .values()
            .stream()
            .reduce(0L, Math::max);
    long quotes = rows.stream().flatMap(List::stream).filter(cell -> cell.contains("\"")).count();
    return new Fit(delimiter, evenRows, quotes);
  }

  private static Stream<List<String>> sample(String head, Dialect dialect) {
    CSVFormat forgiving =
        dialect.format().builder().setTrailingData(true).setLenientEof(true).get();
    try (CSVParser parser = CSVParser.parse(head, forgiving)) {
      return parser.stream()
          .map(CSVRecord::toList)
          .filter(row -> !row.stream().allMatch(String::isBlank))
          .limit(ROWS_SAMPLED)
          .toList()
          .stream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
