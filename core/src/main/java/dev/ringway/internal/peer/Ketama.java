package dev.ringway.internal.peer;

import dev.ringway.Node;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.hash.Digest;
import dev.ringway.internal.ring.NumberedLabel;
import dev.ringway.internal.ring.RingBuilder;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** What the descendants of libketama share: each label's MD5 digest makes four points. */
final class Ketama {
  static final int POINTS_PER_LABEL = 4;
  static final int LABELS_PER_NODE = 40;
  private static final String DEFAULT_PORT = ":11211";

  private Ketama() {}

  /** Returns the points of each node's numbered labels. A shared one goes by {@code order}. */
  static RingBuilder points(
      NodeList nodes, int[] order, Function<Node, String> prefix, ToIntFunction<Node> labels) {
    long total = 0;
    for (Node node : nodes.nodes()) {
      total += labels.applyAsInt(node);
    }
    RingBuilder ring = new RingBuilder(Integer.SIZE, total * POINTS_PER_LABEL);
    Digest md5 = Digest.md5();
    for (int owner : order) {
      Node node = nodes.get(owner);
      NumberedLabel label = new NumberedLabel(prefix.apply(node));
      for (int left = labels.applyAsInt(node); left > 0; left--, label.next()) {
        md5.digest(label.bytes(), 0, label.length());
        for (int word = 0; word < POINTS_PER_LABEL; word++) {
          ring.add(Integer.reverseBytes(md5.word(word)), owner);
        }
      }
    }
    return ring;
  }

  /**
   * Returns each node's number of labels by its share of the weight. The peers compute in single
   * precision, which for some numbers of equal nodes gives 39 instead of 40.
   */
  static ToIntFunction<Node> floatShare(int totalWeight, int nodes) {
    return node -> (int) ((float) node.weight() / totalWeight * LABELS_PER_NODE * nodes);
  }

  /** Returns the name without one trailing default port of memcached. */
  static String id(Node node) {
    String name = node.name();
    return name.endsWith(DEFAULT_PORT)
        ? name.substring(0, name.length() - DEFAULT_PORT.length())
        : name;
  }
}
