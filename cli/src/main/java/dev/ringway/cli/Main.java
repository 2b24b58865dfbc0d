package dev.ringway.cli;

import dev.ringway.cli.command.FailureReporter;
import dev.ringway.cli.command.RootCommand;
import dev.ringway.cli.command.Subcommand;
import dev.ringway.cli.output.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.ParseResult;

/** The entry point of {@code ringway}. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with its status. */
  public static void main(String[] arguments) {
    // Otherwise picocli loads these classes at every start, for converters that no option needs.
    System.setProperty(
        "picocli.converters.excludes", "java\\.sql\\..*,java\\.time\\.(?!Duration).*");
    Terminal terminal = Terminal.system();
    int status;
    try {
      status = run(Arguments.recover(List.of(arguments)), terminal);
    } catch (RuntimeException e) {
      status = new FailureReporter(terminal, List.of()).report(e);
    }
    System.exit(status);
  }

  /** Runs one command on these streams, and returns its exit status. */
  public static int run(List<String> arguments, Terminal terminal) {
    return new FailureReporter(terminal, arguments)
        .around(same -> execute(helpAsOption(arguments), same));
  }

  /** Makes {@code help locate} mean {@code locate --help}. */
  private static List<String> helpAsOption(List<String> arguments) {
    if (arguments.indexOf("help") != 0) {
      return arguments;
    }
    return arguments.size() == 1 ? List.of("--help") : List.of(arguments.get(1), "--help");
  }

  private static int execute(List<String> arguments, Terminal terminal)
      throws IOException, InterruptedException {
    CommandLine root = RootCommand.parser(arguments.isEmpty() ? "" : arguments.get(0));
    ParseResult parsed = root.parseArgs(arguments.toArray(String[]::new));
    StringWriter help = new StringWriter();
    root.setOut(new PrintWriter(help)).setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF));
    boolean helpWanted = CommandLine.executeHelpRequest(parsed) != null;
    if (!helpWanted) {
      if (parsed.hasSubcommand()) {
        Subcommand command = (Subcommand) parsed.subcommand().commandSpec().userObject();
        return command.run(terminal);
      }
      root.usage(root.getOut());
    }
    terminal.print(help.toString().lines().toList());
    return helpWanted ? Subcommand.DONE : Subcommand.BAD_INPUT;
  }
}
