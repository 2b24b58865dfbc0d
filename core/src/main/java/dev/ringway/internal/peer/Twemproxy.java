package dev.ringway.internal.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Guarantee;
import dev.ringway.Hash;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What twemproxy's distributions share: its hashes, and its order of servers. */
abstract class Twemproxy extends Peer {
  Twemproxy(String name) {
    super(name, allBut(Guarantee.MINIMAL_MOVEMENT), Setting.HASH, Setting.HASH_TAG);
  }

  @Override
  public final Settings defaults() {
    return Settings.DEFAULTS.withHash(TwemproxyHash.FNV1A_64);
  }

  @Override
  public final Hash hashNamed(String hash) {
    return TwemproxyHash.named(hash);
  }

  @Override
  public final Hash checkHash(Hash hash) {
    throw new IllegalArgumentException(
        "strategy '%s' takes only twemproxy's hashes, by name: %s"
            .formatted(name(), TwemproxyHash.names()));
  }

  /** Returns the indexes as the proxy sorts its servers: shorter ID first, then bytewise. */
  final int[] serverOrder(NodeList nodes) {
    byte[][] ids = new byte[nodes.size()][];
    Arrays.setAll(ids, i -> Ketama.id(nodes.get(i)).getBytes(UTF_8));
    Comparator<Integer> byId =
        Comparator.<Integer>comparingInt(i -> ids[i].length)
            .thenComparing(i -> ids[i], Arrays::compareUnsigned);
    int[] order = IntStream.range(0, ids.length).boxed().sorted(byId).mapToInt(i -> i).toArray();
    for (int i = 1; i < order.length; i++) {
      if (Arrays.equals(ids[order[i - 1]], ids[order[i]])) {
        throw new IllegalArgumentException(
            "'%s' and '%s' are one name to twemproxy, which drops the default port"
                .formatted(nodes.get(order[i - 1]).name(), nodes.get(order[i]).name()));
      }
    }
    return order;
  }
}
