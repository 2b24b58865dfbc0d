package dev.ringway.internal.peer;

import static dev.ringway.Guarantee.MINIMAL_MOVEMENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;

import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import java.util.List;

/** libmemcached's weighted ketama. */
public final class Libmemcached extends Peer {
  private static final int MAX_SERVERS = 100;

  public Libmemcached() {
    super("libmemcached", allBut(ORDER_INDEPENDENT, MINIMAL_MOVEMENT));
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(PeerHash.KETAMA);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    return Ketama.points(
            nodes,
            firstListedWins(nodes),
            node -> Ketama.id(node) + '-',
            Ketama.floatShare(wholeWeights(nodes), nodes.size()))
        .build();
  }

  @Override
  protected List<String> quirks(Settings values, NodeList nodes) {
    return nodes.size() > MAX_SERVERS
        ? List.of("libmemcached built with assertions, as Debian's is, aborts above 100 servers")
        : List.of();
  }
}
