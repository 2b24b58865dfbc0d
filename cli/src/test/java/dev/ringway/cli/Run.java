package dev.ringway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ringway.cli.command.Subcommand;
import dev.ringway.cli.output.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** How one command ended, and all that it printed. */
public record Run(int status, String out, String err) {
  /** Runs a command in this JVM, as if in a pipeline with nothing before it. */
  public static Run ringway(Object... arguments) {
    return run(new byte[0], false, arguments);
  }

  /** Runs a command with this standard input. */
  public static Run piped(String input, Object... arguments) {
    return run(input.getBytes(UTF_8), false, arguments);
  }

  /** Runs a command with this standard input. */
  public static Run piped(byte[] input, Object... arguments) {
    return run(input, false, arguments);
  }

  /** Runs a command as if a person were watching. */
  public static Run onScreen(Object... arguments) {
    return run(new byte[0], true, arguments);
  }

  /** Asserts success, and returns standard output. */
  public String ok() {
    assertThat(status).as("the status after: %s%s", out, err).isZero();
    return out;
  }

  /** Asserts success, and returns standard output as JSON. */
  public JsonNode json() {
    return parse(ok());
  }

  /** Asserts that the input was refused in a line or two, and returns those. */
  public String refused() {
    return ended(Subcommand.BAD_INPUT);
  }

  /** Asserts that the command failed with a line or two, and returns those. */
  public String failed() {
    return ended(Subcommand.FAILED);
  }

  /** Parses JSON. */
  public static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String ended(int expected) {
    assertThat(status).as("the status after: %s%s", out, err).isEqualTo(expected);
    assertThat(err.lines().filter(line -> !line.contains("warning:"))).hasSizeBetween(1, 2);
    assertThat(err).doesNotContain("internal error", "Exception");
    return err;
  }

  private static Run run(byte[] input, boolean screen, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    List<String> words = Arrays.stream(arguments).map(Object::toString).toList();
    int status =
        Main.run(words, new Terminal(new ByteArrayInputStream(input), out, err, screen, screen));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
