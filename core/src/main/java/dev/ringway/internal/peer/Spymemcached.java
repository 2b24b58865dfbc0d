package dev.ringway.internal.peer;

import static dev.ringway.Guarantee.MINIMAL_MOVEMENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;

import dev.ringway.Node;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import java.util.function.ToIntFunction;

/** spymemcached's {@code KetamaNodeLocator}. Weights of 1 make another ring than no weights. */
public final class Spymemcached extends Peer {
  public Spymemcached() {
    super("spymemcached", allBut(ORDER_INDEPENDENT, MINIMAL_MOVEMENT));
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(PeerHash.KETAMA);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    ToIntFunction<Node> labels =
        nodes.nodes().stream().anyMatch(Node::weightStated)
            ? Ketama.floatShare(wholeWeights(nodes), nodes.size())
            : node -> Ketama.LABELS_PER_NODE;
    return Ketama.points(nodes, lastListedWins(nodes), node -> node.name() + '-', labels).build();
  }
}
