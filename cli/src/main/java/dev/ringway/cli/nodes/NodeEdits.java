package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.cli.input.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A list of nodes being changed as the arguments say. All edits then take effect in one step. */
public final class NodeEdits {
  public static final String WEIGHT_HELP = "Give a node this weight. May be repeated.";

  private static final int NAMES_SHOWN = 8;

  private final Map<String, Node> nodes = new LinkedHashMap<>();

  public NodeEdits(List<Node> present) {
    present.forEach(this::add);
  }

  public NodeEdits add(List<String> arguments) {
    for (String argument : arguments) {
      // An address may hold a comma, but a bare name that does is surely two.
      (argument.contains("=") ? List.of(NodeText.node(argument)) : NodeText.list(argument))
          .forEach(this::add);
    }
    return this;
  }

  public NodeEdits remove(List<String> names) {
    names.forEach(this::require);
    names.forEach(nodes::remove);
    return this;
  }

  public NodeEdits reweight(List<String> arguments) {
    for (String argument : arguments) {
      int equals = argument.lastIndexOf('=');
      if (equals < 0) {
        throw new InputException("--weight takes NAME=WEIGHT, not " + quote(argument));
      }
      Node node = require(argument.substring(0, equals));
      nodes.put(node.name(), node.withWeight(NodeText.weight(argument.substring(equals + 1))));
    }
    return this;
  }

  public List<Node> nodes() {
    if (nodes.isEmpty()) {
      throw new InputException("cannot remove the last node: its keys would have nowhere to go");
    }
    return List.copyOf(nodes.values());
  }

  /** Returns the nodes, unless a server's address was given as a name and would become a file. */
  public List<Node> shards() {
    for (Node node : nodes.values()) {
      if (node.address().isEmpty() && NodeText.isAddress(node.name())) {
        throw new InputException(
            quote(node.name()) + " is an address, and its node needs a name: write NAME=ADDRESS");
      }
    }
    return nodes();
  }

  private void add(Node node) {
    if (nodes.putIfAbsent(node.name(), node) != null) {
      throw new InputException("duplicate node name " + quote(node.name()));
    }
  }

  private Node require(String name) {
    Node node = nodes.get(name);
    if (node == null) {
      throw new InputException(
          "unknown node %s; the nodes are %s%s"
              .formatted(
                  quote(name),
                  String.join(", ", nodes.keySet().stream().limit(NAMES_SHOWN).toList()),
                  nodes.size() > NAMES_SHOWN ? " and more" : ""));
    }
    return node;
  }
}
