package dev.ringway.cli.option;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --html}, for commands that measure. */
public final class HtmlOption {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a report, as one page that needs no network.")
  @Nullable String file;

  public void write(Supplier<String> page, Terminal terminal) throws IOException {
    if (file == null) {
      return;
    }
    Path path = FileNames.path(file);
    try {
      // With the page's name forgotten, the next argument may be a file of nodes or keys.
      if (!file.matches("(?is).*\\.html?") && Files.isRegularFile(path) && Files.size(path) > 0) {
        throw new InputException(
            "will not overwrite " + file + ", whose name does not end in .html");
      }
      Files.writeString(path, page.get());
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + FileNames.reason(e), e);
    }
    terminal.tell("wrote " + file);
  }
}
