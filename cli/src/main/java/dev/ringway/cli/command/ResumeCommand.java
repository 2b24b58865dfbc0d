package dev.ringway.cli.command;

import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;

@Command(
    description = "Finish a change that was interrupted.",
    footer = {"  ringway resume ./users", "  ringway resume ./users --rate 5000"})
final class ResumeCommand extends ChangeCommand {
  @Override
  Change change(Terminal terminal) {
    return Store::resume;
  }
}
