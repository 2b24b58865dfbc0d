package dev.ringway.internal.ring;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.PointLabels;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.Objects;
import java.util.Set;

/** The {@code ring} strategy. */
public final class RingAlgorithm implements Algorithm {
  /** An index holds no '#', so no two points share a label whatever the names hold. */
  private static final PointLabels NAME_HASH_INDEX = (name, index) -> name + '#' + index;

  @Override
  public String name() {
    return "ring";
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(Guarantee.values());
  }

  @Override
  public Set<Setting> settings() {
    return Set.of(Setting.HASH, Setting.POINTS, Setting.HASH_TAG, Setting.LABELS);
  }

  @Override
  public Locator place(Settings settings, NodeList nodes) {
    PointLabels labels = Objects.requireNonNullElse(settings.labels(), NAME_HASH_INDEX);
    double total =
        nodes.nodes().stream().mapToDouble(node -> (double) points(settings, node)).sum();
    RingBuilder ring =
        new RingBuilder(Math.min(Integer.SIZE, settings.hash().bits()), (long) total);
    for (int rank = 0; rank < nodes.size(); rank++) {
      int owner = nodes.byName(rank);
      Node node = nodes.get(owner);
      for (int i = 0, points = (int) points(settings, node); i < points; i++) {
        ring.add(settings.hash().hash(labels.label(node.name(), i)), owner);
      }
    }
    return ring.build();
  }

  private static long points(Settings settings, Node node) {
    return Math.max(1, Math.round(settings.points() * node.weight()));
  }
}
