package dev.ringway.cli.command;

import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Undo an unfinished change.",
      "The keys that have moved go back. A change that is still running is taken over."
    },
    footer = {"  ringway abort ./users"})
final class AbortCommand extends ChangeCommand {
  @Override
  Change change(Terminal terminal) {
    return Store::abort;
  }
}
