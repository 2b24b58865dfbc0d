package dev.ringway.internal.peer;

import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import java.util.List;

/** twemproxy's {@code ketama} distribution. Points come from MD5, whatever hashes the keys. */
public final class TwemproxyKetama extends Twemproxy {
  public TwemproxyKetama() {
    super("twemproxy");
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    return Ketama.points(
            nodes,
            serverOrder(nodes),
            node -> Ketama.id(node) + '-',
            Ketama.floatShare(wholeWeights(nodes), nodes.size()))
        .build(values.hash().bits());
  }

  /** Under crc32 nearly all nodes are idle, and the cause says more than their names. */
  @Override
  public List<String> warnings(Settings values, NodeList nodes, Locator locator) {
    if (values.hash() != TwemproxyHash.CRC32 || nodes.size() == 1) {
      return super.warnings(values, nodes, locator);
    }
    int used = nodes.size() - locator.idleNodes(nodes).cardinality();
    return List.of(
        "twemproxy's crc32 has only 15 bits, so all keys go to %s of the %d; crc32a has 32"
            .formatted(used == 1 ? "one node" : used + " nodes", nodes.size()));
  }
}
