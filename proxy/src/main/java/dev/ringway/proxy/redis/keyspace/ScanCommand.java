package dev.ringway.proxy.redis.keyspace;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.Node;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Routes;
import dev.ringway.redis.Reserved;
import dev.ringway.store.member.NodeListing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * SCAN over all shards, by the store's own visits. The cursor holds all the state, so any proxy can
 * go on with it: from the top, a zero bit, the shard's cursor, which visit this is, and the epoch's
 * low bits. Under another epoch the scan starts over, repeating keys rather than missing one.
 */
public final class ScanCommand {
  private static final int EPOCH_BITS = 15;
  private static final int VISIT_BITS = 13;
  private static final int CURSOR_SHIFT = EPOCH_BITS + VISIT_BITS;
  private static final long EPOCH_MASK = (1 << EPOCH_BITS) - 1;

  private ScanCommand() {}

  public static boolean run(Session session, Routes routes, Request request) {
    List<NodeListing> visits = NodeListing.all(routes.view().state());
    if (visits.size() > 1 << VISIT_BITS) {
      throw Refusal.option("SCAN over more than " + (1 << VISIT_BITS) / 2 + " nodes");
    }
    long given = cursor(request);
    long cursor = (given & EPOCH_MASK) == (routes.epoch() & EPOCH_MASK) ? given : 0;
    int index = (int) (cursor >>> EPOCH_BITS) & ((1 << VISIT_BITS) - 1);
    if (index >= visits.size()) {
      throw new Refusal("ERR invalid cursor");
    }
    Node node = visits.get(index).node();
    ShardConnection connection = routes.to(node, session.dialect());
    if (!session.admitsAll(routes, List.of(connection))) {
      return false;
    }
    List<byte[]> words =
        new ArrayList<>(List.of(Resp.bulk("SCAN"), Resp.bulk("" + (cursor >>> CURSOR_SHIFT))));
    for (int i = 2; i < request.count(); i++) {
      words.add(Resp.bulk(request.argument(i)));
    }
    Gather gather = new Gather(session.client());
    connection.send(Resp.array(words), gather.part(), routes);
    return session.answer(gather, replies -> page(replies.get(0), visits, index, routes.epoch()));
  }

  private static byte[] page(byte[] reply, List<NodeListing> visits, int index, long epoch) {
    List<byte[]> parts = Resp.elementsOf(reply);
    long own = Long.parseUnsignedLong(new String(content(parts.get(0)), US_ASCII));
    if (own >>> (Long.SIZE - 1 - CURSOR_SHIFT) != 0) {
      return Resp.error("ERR a shard's SCAN cursor is too large for the proxy to carry");
    }
    long visit = own == 0 ? index + 1 : index;
    long next =
        visit == visits.size()
            ? 0
            : (own << CURSOR_SHIFT) | (visit << EPOCH_BITS) | (epoch & EPOCH_MASK);
    List<byte[]> keys = visible(visits.get(index), Resp.elementsOf(parts.get(1)));
    return Resp.array(List.of(Resp.bulk(Long.toString(next)), Resp.array(keys)));
  }

  /** Returns those of a node's keys, still encoded, that are neither reserved nor copies. */
  static List<byte[]> visible(NodeListing visit, List<byte[]> found) {
    return found.stream()
        .filter(
            element -> {
              byte[] key = Resp.contentOf(element);
              return key != null && !Reserved.is(key, 0, key.length) && visit.expects(key);
            })
        .toList();
  }

  private static long cursor(Request request) {
    try {
      return Long.parseUnsignedLong(request.text(1));
    } catch (NumberFormatException e) {
      throw new Refusal("ERR invalid cursor");
    }
  }

  private static byte[] content(byte[] bulk) {
    return Objects.requireNonNull(Resp.contentOf(bulk));
  }
}
