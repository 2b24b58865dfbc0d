package dev.ringway.cli.report;

import dev.ringway.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Each node's number and colour on a page. Markup refers to a node by its number alone. */
final class Palette {
  /** Steps of the golden angle keep any run of neighbours far apart in hue. */
  private static final double HUE_STEP = 137.508;

  /** The first nodes, which are most often all of them, get colours chosen to differ. */
  private static final List<String> FIRST =
      List.of(
          "#3f83e0", "#f0845c", "#2dbf9c", "#9567d0", "#f0c04a", "#d6407f", "#62c9ec", "#7a9a2e",
          "#a8714a", "#f2a3c7");

  /** Lightness varies too, for readers who tell hues apart less well. */
  private static final double[] LIGHTNESS = {0.62, 0.70, 0.74, 0.58, 0.82};

  private final List<String> names;
  private final Map<String, Integer> numbers = new HashMap<>();

  Palette(List<Node> nodes) {
    this.names = nodes.stream().map(Node::name).toList();
    names.forEach(name -> numbers.put(name, numbers.size()));
  }

  List<String> names() {
    return names;
  }

  int number(String name) {
    return Objects.requireNonNull(numbers.get(name));
  }

  String colour(String name) {
    int number = number(name);
    if (number < FIRST.size()) {
      return FIRST.get(number);
    }
    return String.format(
        Locale.ROOT,
        "oklch(%.2f .14 %.0f)",
        LIGHTNESS[number % LIGHTNESS.length],
        number * HUE_STEP % 360);
  }

  /** Returns the attributes that give an element a node's colour, and make it point at the node. */
  Html mark(String name) {
    return Html.of("data-node=\"{}\" style=\"--c:{}\"", number(name), colour(name));
  }

  /** Returns a node's name after a dot of its colour. */
  static Html label(String name) {
    return Html.of("<span class=\"name\" title=\"{}\">{}</span>", name, name);
  }
}
