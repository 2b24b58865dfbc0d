package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.cli.input.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A list of nodes being changed as the arguments say. All edits then take effect in one step. */
public final class NodeEdits {
  public static final String WEIGHT_HELP = "Give a node this weight. May be repeated.";

  public static final String ZONE_HELP =
      "The zone of the added nodes, such as a rack or a data centre.";

  private static final int NAMES_SHOWN = 8;

  private final Map<String, Node> nodes = new LinkedHashMap<>();

  private final Notation notation;

  public NodeEdits(List<Node> present) {
    this(present, Notation.LIST);
  }

  /** Also takes servers that are written in this notation. */
  public NodeEdits(List<Node> present, Notation notation) {
    this.notation = notation;
    present.forEach(this::add);
  }

  /** Adds nodes, all in one zone if that is given. */
  public NodeEdits add(List<String> arguments, @Nullable String zone, Consumer<String> warnings) {
    for (String argument : arguments) {
      for (Node node : parse(argument, warnings)) {
        add(zone == null ? node : node.withZone(zone));
      }
    }
    return this;
  }

  public NodeEdits addAll(List<Node> added) {
    added.forEach(this::add);
    return this;
  }

  public NodeEdits remove(List<String> arguments) {
    List<String> names = new ArrayList<>();
    for (String argument : arguments) {
      if (nodes.containsKey(argument) || argument.contains("://") || argument.contains("jdbc:")) {
        names.add(argument);
      } else {
        parse(argument, ignored -> {}).forEach(node -> names.add(node.name()));
      }
    }
    names.forEach(this::require);
    names.forEach(nodes::remove);
    return this;
  }

  public NodeEdits reweight(List<String> arguments) {
    for (String argument : arguments.stream().flatMap(this::weights).toList()) {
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

  private List<Node> parse(String argument, Consumer<String> warnings) {
    Optional<Node> server = notation.server(argument);
    if (server.isPresent()) {
      return List.of(server.get());
    }
    // An address may hold a comma, but a bare name that does is surely two.
    if (argument.contains("=")
        && !argument.matches("[^=]*,.*|.*,[^=,]+=(redis[\\w+]*://|jdbc:).*")) {
      return List.of(NodeText.node(argument));
    }
    List<Node> listed = new ArrayList<>();
    List<Node> bare = new ArrayList<>();
    for (Node node : NodeText.list(argument)) {
      Optional<Node> spelled = notation.server(node.name());
      listed.add(spelled.orElse(node));
      if (spelled.isEmpty()) {
        bare.add(node);
      }
    }
    NodeDoubts.checkList(bare, warnings);
    return listed;
  }

  /** Splits {@code a=2,b=3}, but neither {@code a=0,5} nor a name with a comma in it. */
  private Stream<String> weights(String argument) {
    return nodes.containsKey(argument.substring(0, Math.max(0, argument.lastIndexOf('='))))
        ? Stream.of(argument)
        : Stream.of(argument.split(",\\h*(?=[^,=]+=)", -1));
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
