package dev.ringway.cli.command;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.OutputException;
import dev.ringway.cli.output.Secrets;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command threw into a line or two, and an exit status. */
public final class FailureReporter {
  private final Terminal terminal;
  private final List<String> arguments;

  public FailureReporter(Terminal terminal, List<String> arguments) {
    this.terminal = terminal;
    this.arguments = arguments;
  }

  /** Runs a job, delivers all that it printed, and returns its exit status. */
  public int around(Subcommand job) {
    int status;
    try {
      status = job.run(terminal);
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      // What was printed before the failure is shown before it too.
      return Math.max(flush(), report(e));
    }
    return Math.max(status, flush());
  }

  public int report(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    if (failure instanceof OutputException output) {
      return output.readerLeft() ? Subcommand.DONE : tell(message, Subcommand.FAILED);
    }
    if (failure instanceof ParameterException usage) {
      return usage(usage, message);
    }
    if (failure instanceof InterruptedException) {
      return tell("interrupted", Subcommand.FAILED);
    }
    if (failure instanceof InvalidPathException) {
      return tell(
          message + "; if the locale is to blame, set LC_ALL=C.UTF-8", Subcommand.BAD_INPUT);
    }
    if (failure instanceof InputException || failure instanceof IllegalArgumentException) {
      return tell(message, Subcommand.BAD_INPUT);
    }
    if (failure instanceof StoreException
        || failure instanceof IOException
        || failure instanceof UncheckedIOException) {
      return tell(message, Subcommand.FAILED);
    }
    if (failure instanceof OutOfMemoryError) {
      return tell("out of memory; give Java more, as in JAVA_OPTS=-Xmx2g", Subcommand.FAILED);
    }
    StackTraceElement[] stack = failure.getStackTrace();
    return tell(
        "internal error: " + failure + (stack.length == 0 ? "" : " at " + stack[0]),
        Subcommand.FAILED);
  }

  private int flush() {
    try {
      terminal.out().flush();
      return Subcommand.DONE;
    } catch (OutputException e) {
      return report(e);
    }
  }

  private int usage(ParameterException e, String message) {
    String command = e.getCommandLine().getCommandSpec().qualifiedName();
    String problem = message.replaceFirst("^Error: ", "");
    String advice = "see '" + command + " --help'";
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      // What follows the first stray word is left out: it may be the value of a --password.
      String stray = InputException.quote(unmatched.getUnmatched().get(0));
      boolean root = e.getCommandLine().getParent() == null;
      problem =
          unmatched.isUnknownOption()
              ? "unknown option " + stray
              : (root ? "unknown command " : "unexpected argument ") + stray;
      List<String> similar =
          root || unmatched.isUnknownOption() ? unmatched.getSuggestions() : List.of();
      advice = similar.isEmpty() ? advice : "did you mean '" + similar.get(0) + "'? Or " + advice;
    }
    tell(problem, Subcommand.BAD_INPUT);
    return tell(advice, Subcommand.BAD_INPUT);
  }

  /** An argument is masked whole first, because a password with a blank in it spans two words. */
  private int tell(String message, int status) {
    String masked = message;
    for (String argument : arguments) {
      masked = masked.replace(argument, Secrets.hide(argument));
    }
    terminal.tell(masked);
    return status;
  }
}
