package dev.ringway.cli.option;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TsvStyle;
import dev.ringway.cli.records.RecordFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a file of records. */
public final class RecordOptions {
  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      description = "Take the key from this column or field, and store each row as a JSON object.")
  @Nullable String key;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether two columns have a header. Default: if it reads key and value.")
  @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates cells, such as ';' or tab. Default: told from the file.")
  @Nullable String delimiter;

  @Option(
      names = "--tsv",
      paramLabel = "STYLE",
      description =
          "Who wrote a tab-separated file: postgres or mysql, whose escapes are undone and whose"
              + " nulls are skipped; quoted, for a spreadsheet; or plain.")
  @Nullable TsvStyle tsv;

  public RecordFormat format(boolean guess) {
    if (tsv != null && delimiter != null && parse(delimiter) != '\t') {
      throw new InputException("--tsv is for cells that are separated by tabs");
    }
    if (key != null && Boolean.FALSE.equals(header)) {
      throw new InputException("--key names a column of the header, so --no-header cannot be");
    }
    return new RecordFormat(key, delimiter == null ? null : parse(delimiter), tsv, header, guess);
  }

  private static char parse(String delimiter) {
    if (delimiter.equalsIgnoreCase("tab") || delimiter.equals("\\t")) {
      return '\t';
    }
    if (!delimiter.matches("[^\"\\r\\n]") || delimiter.length() != 1) {
      throw new InputException("--delimiter takes 'tab', or one character other than a quote");
    }
    return delimiter.charAt(0);
  }
}
