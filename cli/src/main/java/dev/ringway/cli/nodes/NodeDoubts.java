package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Warns of nodes that are valid as they were read, but probably not what was meant. */
public final class NodeDoubts {
  private static final Pattern SEPARATOR = Pattern.compile("[\\h\\v;|，；、]");
  private static final Pattern HOST_AND_PORT = Pattern.compile("\\S+:\\d{2,5}(:\\d+)?");
  private static final Set<Double> LOW_PORTS = Set.of(80.0, 443.0);
  private static final int FIRST_FREE_PORT = 1024;
  private static final int LAST_PORT = 65_535;

  private NodeDoubts() {}

  /** Warns if nodes that are about to become local files are named like servers. */
  public static void checkFiles(List<Node> nodes, Consumer<String> warnings) {
    first(nodes, node -> node.address().isEmpty() && HOST_AND_PORT.matcher(node.name()).matches())
        .ifPresent(
            name ->
                warnings.accept(
                    ("%s has no address, so it is a local SQLite file and not a server; for Redis,"
                            + " write NAME=redis://%s")
                        .formatted(quote(name), name.replaceFirst("(:\\d+):\\d+$", "$1"))));
  }

  /** Checks names that were typed as a list. */
  static List<Node> checkList(List<Node> nodes, Consumer<String> warnings) {
    first(nodes, node -> SEPARATOR.matcher(node.name()).find())
        .ifPresent(
            name ->
                warnings.accept(quote(name) + " is taken as one node; separate nodes with commas"));
    first(nodes, node -> node.name().matches("[^:]+:\\d{2,5}:\\d+") || hasStrayNumber(node, nodes))
        .ifPresent(
            name ->
                warnings.accept(
                    quote(name)
                        + " is taken as a node's name; a weight goes in a nodes file or --weight"));
    return nodes;
  }

  /** Checks the weights of a file that has no header to say that they are weights. */
  static List<Node> checkWeights(List<Node> nodes, Document document) {
    if (nodes.stream()
        .allMatch(node -> !node.name().contains(":") && looksLikePort(node.weight()))) {
      document.warn(
          "the numbers are taken as weights, but look like ports; write HOST:PORT, or add the"
              + " header 'name weight'");
    }
    return nodes;
  }

  /** Checks the first name of a file that has no header. */
  static void checkFirstName(List<Node> nodes, Document document) {
    Node first = nodes.get(0);
    if (nodes.size() > 1 && !first.weightStated() && Column.of(first.name()).names()) {
      document.warn(quote(first.name()) + " is taken as a node; if it is a header, write 'name'");
    }
  }

  /** A multiple of 1,024 is more likely a server's memory. */
  private static boolean looksLikePort(double weight) {
    return LOW_PORTS.contains(weight)
        || (weight > FIRST_FREE_PORT
            && weight <= LAST_PORT
            && weight % 1 == 0
            && weight % FIRST_FREE_PORT != 0);
  }

  private static boolean hasStrayNumber(Node node, List<Node> nodes) {
    return NodeText.isNumber(node.name()) && !NodeText.isNumber(nodes.get(0).name());
  }

  private static Optional<String> first(List<Node> nodes, Predicate<Node> doubtful) {
    return nodes.stream().filter(doubtful).map(Node::name).findFirst();
  }
}
