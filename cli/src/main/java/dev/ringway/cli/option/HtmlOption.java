package dev.ringway.cli.option;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --html}, for commands that measure. */
public final class HtmlOption {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a report, as one page that needs no network.")
  @Nullable String file;

  /** Writes the page, if asked to, naming as its inputs those of the arguments that were given. */
  public void write(Function<String, String> page, Terminal terminal, @Nullable String... inputs)
      throws IOException {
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
      Files.writeString(path, page.apply(origin(inputs)));
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + FileNames.reason(e), e);
    }
    terminal.tell("wrote " + file);
  }

  private static String origin(@Nullable String[] inputs) {
    List<String> names =
        Stream.of(inputs).filter(Objects::nonNull).map(HtmlOption::describe).distinct().toList();
    return "Made from %s on %s."
        .formatted(String.join(" and ", names), LocalDate.now(ZoneId.systemDefault()));
  }

  /** A report gets passed around, so it names no host and no folder above the input's own. */
  private static String describe(String input) {
    if (input.equals("-")) {
      return "standard input";
    }
    if (input.startsWith("zk://")) {
      return "a cluster in ZooKeeper";
    }
    Path path = FileNames.path(input).toAbsolutePath().normalize();
    if (!Files.exists(path)) {
      return "a list of nodes";
    }
    return (Files.isDirectory(path) ? "the cluster " : "") + path.getFileName();
  }
}
