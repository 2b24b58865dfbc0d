package dev.ringway.internal;

import dev.ringway.Layout;
import dev.ringway.Node;
import dev.ringway.Range;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Maps a key's hash to an index in the {@link NodeList} that it was built for. Immutable. It keeps
 * no nodes, so a change of address reuses it.
 */
public interface Locator {
  /** Returns the owner's index. */
  int owner(long hash);

  /** Returns the first {@code count} nodes in the key's order of preference, the owner first. */
  int[] replicas(long hash, int count, NodeList nodes);

  /** Returns the ranges, if there are any. */
  Optional<Layout> layout(NodeList nodes);

  /** Returns the names of the nodes that own no range. */
  default List<String> idleNodes(NodeList nodes) {
    Optional<Layout> layout = layout(nodes);
    if (layout.isEmpty()) {
      return List.of();
    }
    Set<String> owners = new HashSet<>();
    for (Range range : layout.get().ranges()) {
      owners.add(range.node());
    }
    return nodes.nodes().stream().map(Node::name).filter(name -> !owners.contains(name)).toList();
  }
}
