package dev.ringway.internal.peer;

import static dev.ringway.Guarantee.ORDER_INDEPENDENT;
import static dev.ringway.Guarantee.WEIGHTED;
import static dev.ringway.internal.peer.Ketama.POINTS_PER_LABEL;

import dev.ringway.Node;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.List;

/** Dubbo's {@code ConsistentHashLoadBalance}. Nothing separates a name from a label's number. */
public final class Dubbo extends Peer {
  public Dubbo() {
    super("dubbo", allBut(ORDER_INDEPENDENT, WEIGHTED), Setting.POINTS);
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(PeerHash.KETAMA);
  }

  @Override
  public Settings check(Settings values) {
    if (values.points() < POINTS_PER_LABEL) {
      throw new IllegalArgumentException(
          "strategy 'dubbo' needs at least 4 points, not " + values.points());
    }
    return values;
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    int labels = values.points() / POINTS_PER_LABEL;
    return Ketama.points(nodes, lastListedWins(nodes), Node::name, node -> labels).build();
  }

  @Override
  protected List<String> quirks(Settings values, NodeList nodes) {
    int made = values.points() / POINTS_PER_LABEL * POINTS_PER_LABEL;
    return made == values.points()
        ? List.of()
        : List.of(
            "Dubbo makes points in fours: %d points give %d".formatted(values.points(), made));
  }
}
