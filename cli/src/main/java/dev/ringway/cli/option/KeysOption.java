package dev.ringway.cli.option;

import dev.ringway.analysis.Keys;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.KeyFile;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Terminal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --keys}, for commands that measure. */
public final class KeysOption {
  private static final int PROGRESS_EVERY = 1 << 16;

  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description = "Count your own keys, one a line; - is standard input.")
  @Nullable String file;

  public @Nullable String file() {
    return file;
  }

  /** Returns the file's keys, if one was named. They can be read once. */
  public Optional<Keys> keys(TextFiles files, Terminal terminal) {
    if (file == null) {
      return Optional.empty();
    }
    Lines lines = KeyFile.open(files, file);
    return Optional.of(visitor -> read(lines, visitor, terminal));
  }

  private static void read(Lines lines, Keys.Visitor visitor, Terminal terminal) {
    long count = 0;
    try (lines;
        Progress progress = terminal.progress("Reading keys").inBytes()) {
      while (KeyFile.advance(lines)) {
        visitor.visit(lines.bytes(), lines.offset(), lines.length());
        if (++count % PROGRESS_EVERY == 0) {
          progress.update(lines.bytesRead(), lines.size());
        }
      }
    }
    if (count == 0) {
      throw new InputException(lines.name() + " has no keys");
    }
  }
}
