package dev.ringway.internal.ring;

import dev.ringway.Node;
import dev.ringway.PointLabels;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;

/** The {@code ring} strategy. */
public final class RingAlgorithm extends Algorithm {
  public RingAlgorithm() {
    super("ring", allBut(), Setting.HASH, Setting.POINTS, Setting.HASH_TAG, Setting.LABELS);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    double total = 0;
    for (Node node : nodes.nodes()) {
      total += (double) points(values, node);
    }
    RingBuilder ring = new RingBuilder(Math.min(Integer.SIZE, values.hash().bits()), (long) total);
    PointLabels labels = values.labels();
    for (int rank = 0; rank < nodes.size(); rank++) {
      int owner = nodes.byName(rank);
      Node node = nodes.get(owner);
      int points = (int) points(values, node);
      if (labels == null) {
        // An index holds no '#', so no two points share a label whatever the names hold.
        ring.addNumbered(values.hash(), node.name().concat("#"), points, owner);
      } else {
        for (int i = 0; i < points; i++) {
          ring.add(values.hash().hash(labels.label(node.name(), i)), owner);
        }
      }
    }
    return ring.build();
  }

  private static long points(Settings values, Node node) {
    return Math.max(1, Math.round(values.points() * node.weight()));
  }
}
