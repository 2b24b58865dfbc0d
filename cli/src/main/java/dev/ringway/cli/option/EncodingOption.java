package dev.ringway.cli.option;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.output.Terminal;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --encoding}, for commands that read files. */
public final class EncodingOption {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "Encoding of files without a byte-order mark, such as GBK or windows-1252."
              + " Default: UTF-8.")
  @Nullable String encoding;

  public TextFiles files(Terminal terminal) {
    try {
      return new TextFiles(terminal, encoding == null ? null : Charset.forName(encoding));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "unknown encoding '" + encoding + "'; try UTF-16, GBK, Shift_JIS or windows-1252");
    }
  }
}
