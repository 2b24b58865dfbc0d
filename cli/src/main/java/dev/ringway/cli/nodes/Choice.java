package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.input.InputException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks one of a file's pools or upstreams. */
final class Choice {
  private static final int NAMES_SHOWN = 20;

  private Choice() {}

  /** Returns the one of the wanted name, or the only one if no name is given. */
  static <T> T among(
      List<T> all, Function<T, String> name, @Nullable String wanted, String kind, Document file) {
    List<T> found =
        all.stream().filter(one -> wanted == null || name.apply(one).equals(wanted)).toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    String names =
        String.join(
            ", ", all.stream().limit(NAMES_SHOWN).map(name).map(InputException::quote).toList());
    if (wanted == null) {
      throw file.error("it has several %ss; choose with --%s from %s".formatted(kind, kind, names));
    }
    throw file.error(
        found.isEmpty()
            ? "no %s is called %s; it has %s".formatted(kind, quote(wanted), names)
            : "more than one %s is called %s".formatted(kind, quote(wanted)));
  }
}
