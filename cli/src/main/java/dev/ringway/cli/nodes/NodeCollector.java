package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Collects a file's nodes, naming the line of any that is invalid or repeated. */
final class NodeCollector {
  private static final int MAX_NODES = 1 << 16;

  private final Document document;
  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, Long> lines = new HashMap<>();

  NodeCollector(Document document) {
    this.document = document;
  }

  void add(long line, Supplier<Node> parser) {
    Node node = document.at(line, parser);
    Long earlier = lines.putIfAbsent(node.name(), line);
    if (earlier != null) {
      throw document.error(
          line, "duplicate node name " + quote(node.name()) + ", also on line " + earlier);
    }
    if (nodes.size() == MAX_NODES) {
      throw document.error(line, "more nodes than the limit of " + MAX_NODES);
    }
    nodes.add(node);
  }

  List<Node> nodes() {
    if (nodes.isEmpty()) {
      throw document.error("no nodes in it");
    }
    return List.copyOf(nodes);
  }
}
