package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
import dev.ringway.internal.base.Passwords;
import dev.ringway.internal.hash.Xxh3;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The nodes of a placement: at least one, with distinct names, in the caller's order. */
public final class NodeList {
  /** An index must fit the {@code char} of a slot table. */
  public static final int MAX_NODES = 1 << 16;

  private static final int NAMES_SHOWN = 8;

  private final List<Node> nodes;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final int[] byName;
  private final long[] seeds;
  private final double totalWeight;
  private final Ranking ranking;
  private final Zones zones;

  private NodeList(List<Node> nodes) {
    this.nodes = nodes;
    for (Node node : nodes) {
      if (indexes.putIfAbsent(node.name(), indexes.size()) != null) {
        throw new IllegalArgumentException("duplicate node name '" + node.name() + "'");
      }
    }
    byte[][] names = nodes.stream().map(node -> node.name().getBytes(UTF_8)).toArray(byte[][]::new);
    this.byName =
        IntStream.range(0, names.length)
            .boxed()
            .sorted(Comparator.comparing(i -> names[i], Arrays::compareUnsigned))
            .mapToInt(Integer::intValue)
            .toArray();
    this.seeds = new long[names.length];
    double[] weights = new double[names.length];
    // Summed in name order, since rounding would otherwise let the caller's order show.
    double total = 0;
    for (int rank = 0; rank < names.length; rank++) {
      byte[] name = names[byName[rank]];
      seeds[rank] = Xxh3.hash(name, 0, name.length);
      weights[rank] = nodes.get(byName[rank]).weight();
      total += weights[rank];
    }
    this.ranking = new Ranking(byName, seeds, weights);
    this.totalWeight = total;
    this.zones = new Zones(nodes);
  }

  /** Checks the nodes. */
  public static NodeList of(List<Node> nodes) {
    if (nodes.isEmpty()) {
      throw new IllegalArgumentException("no nodes: a placement needs at least one");
    }
    if (nodes.size() > MAX_NODES) {
      throw new IllegalArgumentException(nodes.size() + " nodes; the limit is " + MAX_NODES);
    }
    return new NodeList(List.copyOf(nodes));
  }

  public List<Node> nodes() {
    return nodes;
  }

  public int size() {
    return nodes.size();
  }

  public Node get(int index) {
    return nodes.get(index);
  }

  public double totalWeight() {
    return totalWeight;
  }

  /** Returns the index of the node whose name has this rank, comparing UTF-8 bytes. */
  public int byName(int rank) {
    return byName[rank];
  }

  /** Returns the XXH3 of the name that has this rank. */
  public long seed(int rank) {
    return seeds[rank];
  }

  public Ranking ranking() {
    return ranking;
  }

  public Zones zones() {
    return zones;
  }

  /** Returns a node's index, or -1. */
  public int indexOf(String name) {
    return indexes.getOrDefault(name, -1);
  }

  /** Returns a node's index, or throws. */
  public int require(String name) {
    int index = indexOf(name);
    if (index < 0) {
      List<String> known = nodes.stream().limit(NAMES_SHOWN).map(Node::name).toList();
      throw new IllegalArgumentException(
          "unknown node '%s'; the nodes are %s%s"
              .formatted(
                  Passwords.hide(name),
                  String.join(", ", known),
                  size() > NAMES_SHOWN ? " and " + (size() - NAMES_SHOWN) + " more" : ""));
    }
    return index;
  }

  /** Throws unless all weights are the same. */
  public void requireEqualWeights(String strategy) {
    for (Node node : nodes) {
      if (node.weight() != get(0).weight()) {
        throw new IllegalArgumentException(
            "strategy '%s' has no weights, but '%s' and '%s' differ in weight"
                .formatted(strategy, get(0).name(), node.name()));
      }
    }
  }

  /** Returns whether the lists differ at most in addresses and zones. */
  public boolean placesLike(NodeList other) {
    return size() == other.size()
        && IntStream.range(0, size()).allMatch(i -> placesLike(get(i), other.get(i)));
  }

  private static boolean placesLike(Node a, Node b) {
    return a.name().equals(b.name())
        && a.weight() == b.weight()
        && a.weightStated() == b.weightStated();
  }
}
