package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.output.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Print a completion script for bash and zsh.",
    footer = {"  source <(ringway completion)"})
final class CompletionCommand implements Subcommand {
  @Override
  public int run(Terminal terminal) {
    terminal.out().write(AutoComplete.bash("ringway", RootCommand.parser("")).getBytes(UTF_8));
    return DONE;
  }
}
