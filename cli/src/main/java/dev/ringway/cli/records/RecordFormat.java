package dev.ringway.cli.records;

import dev.ringway.cli.input.Dialect;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.Rows;
import dev.ringway.cli.input.TsvStyle;
import java.io.IOException;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file of records. The rest is told from its content.
 *
 * @param keyColumn the column or field that holds the key, if whole rows are the values
 * @param delimiter what separates cells
 * @param tsv how a tab-separated file writes its cells
 * @param header whether a table of keys and values starts with a header
 * @param guess whether to make something of any text file rather than ask how to read it
 */
public record RecordFormat(
    @Nullable String keyColumn,
    @Nullable Character delimiter,
    @Nullable TsvStyle tsv,
    @Nullable Boolean header,
    boolean guess) {
  /** Room for the longest value that a store takes, in Base64. */
  static final int MAX_LINE_BYTES = 96 << 20;

  /** A key with a hash tag starts with a brace too, but no quote follows it. */
  private static final Pattern JSON_START =
      Pattern.compile(
          "\\s*+(\\[\\s*+(]\\s*+$|\\{)|\\{\\s*+\"|(.*+\\R\\s*+){1,2}\\{\"[^\"]*+\" ?:)");

  private static final Pattern JSON_NAME = Pattern.compile(".*\\.(json|jsonl|ndjson)");

  Records open(Lines lines, Consumer<String> warnings) throws IOException {
    String head = lines.head();
    if (isJson(lines.name(), head)) {
      boolean choose = guess && keyColumn == null;
      return new JsonRecords(lines, choose ? Guess.field(lines, head, warnings) : keyColumn);
    }
    Dialect dialect = dialect(lines.name(), head, warnings);
    if (keyColumn != null) {
      return new WideRecords(lines.name(), new Rows(lines, dialect), keyColumn, warnings);
    }
    return guess
        ? Guess.table(lines, dialect, dialect.sample(head), header, warnings)
        : new PairRecords(lines.name(), new Rows(lines, dialect), header, warnings);
  }

  private Dialect dialect(String name, String head, Consumer<String> warnings) {
    if (tsv != null) {
      return Dialect.of(tsv);
    }
    Dialect dialect = Dialect.of(name, head, delimiter, "name it with --delimiter");
    if (dialect.tsv() != null) {
      warnings.accept(
          name
              + " has text after a closing quote, so quotes and backslashes are kept as they are;"
              + " --tsv says who wrote the file");
    }
    return dialect;
  }

  private boolean isJson(String name, String head) {
    return delimiter == null
        && tsv == null
        && (JSON_START.matcher(head).lookingAt()
            || JSON_NAME.matcher(name.toLowerCase(Locale.ROOT)).matches());
  }
}
