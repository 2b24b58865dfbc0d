package dev.ringway.cli.option;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.input.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The flags that add and remove prefixes. One that neither names stays, as its users need. */
public final class TogetherOptions {
  public static final String HELP =
      "Place all keys that start with this prefix as one, such as rq:. May be repeated.";

  @Option(names = "--together", paramLabel = "PREFIX", description = HELP)
  List<String> added = new ArrayList<>();

  @Option(
      names = "--apart",
      paramLabel = "PREFIX",
      description = "Undo --together for this prefix. May be repeated.")
  List<String> removed = new ArrayList<>();

  public boolean anyGiven() {
    return !added.isEmpty() || !removed.isEmpty();
  }

  public Set<String> applyTo(List<String> present) {
    for (String prefix : removed) {
      if (added.contains(prefix)) {
        throw new InputException(quote(prefix) + " is given to both --together and --apart");
      }
      if (!present.contains(prefix)) {
        throw new InputException("--apart: the prefix " + quote(prefix) + " is not kept together");
      }
    }
    Set<String> prefixes = new HashSet<>(present);
    prefixes.addAll(added);
    prefixes.removeAll(removed);
    return prefixes;
  }
}
