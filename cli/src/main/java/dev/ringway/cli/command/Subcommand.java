package dev.ringway.cli.command;

import dev.ringway.cli.output.Terminal;
import java.io.IOException;

/**
 * One command, whose options picocli has filled in. It refuses bad input by throwing {@link
 * dev.ringway.cli.input.InputException} or {@link IllegalArgumentException}.
 */
public interface Subcommand {
  /** The exit status of a command that did its job. */
  int DONE = 0;

  /** The exit status of a command that failed, or did not find what was asked for. */
  int FAILED = 1;

  /** The exit status after bad usage or input. */
  int BAD_INPUT = 2;

  /** Does the job, and returns the exit status. */
  int run(Terminal terminal) throws IOException, InterruptedException;
}
