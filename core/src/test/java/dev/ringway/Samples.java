package dev.ringway;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Nodes and keys for tests, and counts over them. */
final class Samples {
  static final List<String> NATIVE =
      List.of("ring", "slots", "rendezvous", "rendezvous-table", "jump", "maglev", "modulo");

  private Samples() {}

  static List<Node> nodes(String... names) {
    return Arrays.stream(names).map(Node::of).toList();
  }

  static List<Node> numbered(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> Node.of(prefix + i)).toList();
  }

  /** Returns distinct keys that even a weak hash spreads well. */
  static List<String> keys(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "key:" + Long.toHexString(i * 0x9E3779B97F4A7C15L))
        .toList();
  }

  static List<String> names(List<Node> nodes) {
    return nodes.stream().map(Node::name).toList();
  }

  /** Returns how many slots or positions each node owns. */
  static Map<String, Double> holdings(Placement placement) {
    Map<String, Double> held = new TreeMap<>();
    placement.nodes().forEach(node -> held.put(node.name(), 0.0));
    for (Range range : placement.layout().orElseThrow().ranges()) {
      held.merge(range.node(), range.size(), Double::sum);
    }
    return held;
  }

  static double fairShare(Node node, List<Node> all) {
    return node.weight() / all.stream().mapToDouble(Node::weight).sum();
  }
}
