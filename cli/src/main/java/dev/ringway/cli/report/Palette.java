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

  /** With more nodes than this, a map of who owns what is noise. */
  private static final int MOST_ON_A_MAP = 40;

  private static final int LONGEST_SHORT_NAME = 16;

  private final List<String> names;
  private final int sharedStart;
  private final int sharedEnd;
  private final Map<String, Integer> numbers = new HashMap<>();

  Palette(List<Node> nodes) {
    this.names = nodes.stream().map(Node::name).toList();
    names.forEach(name -> numbers.put(name, numbers.size()));
    List<String> longOnes = names.stream().filter(Palette::isLong).toList();
    this.sharedStart = sharedWords(longOnes);
    this.sharedEnd =
        sharedWords(
            longOnes.stream()
                .map(name -> new StringBuilder(name.substring(sharedStart)).reverse().toString())
                .toList());
  }

  boolean isCrowded() {
    return names.size() > MOST_ON_A_MAP;
  }

  /** Returns a name for a narrow place: a long one loses the words that all long ones share. */
  String shortName(String name) {
    if (!isLong(name)) {
      return name;
    }
    return (sharedStart > 0 ? "…" : "")
        + name.substring(sharedStart, name.length() - sharedEnd)
        + (sharedEnd > 0 ? "…" : "");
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

  private static boolean isLong(String name) {
    return name.length() > LONGEST_SHORT_NAME;
  }

  /** Returns how many characters all texts start with, up to the last separator among those. */
  private static int sharedWords(List<String> texts) {
    int shared = 0;
    for (int i = 0; texts.size() > 1 && i < texts.get(0).length() - 1; i++) {
      int at = i;
      char c = texts.get(0).charAt(at);
      if (texts.stream().anyMatch(text -> text.length() <= at + 1 || text.charAt(at) != c)) {
        break;
      }
      shared = "-_.:/ ".indexOf(c) >= 0 ? at + 1 : shared;
    }
    return shared;
  }
}
