package dev.ringway.internal.computed;

import dev.ringway.Guarantee;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;

/** The {@code rendezvous} strategy: the owner is the first node in the ranking for the key. */
public final class RendezvousAlgorithm extends Algorithm {
  public RendezvousAlgorithm() {
    super("rendezvous", allBut(Guarantee.CONSTANT_TIME), Setting.HASH, Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    return nodes.ranking()::first;
  }
}
