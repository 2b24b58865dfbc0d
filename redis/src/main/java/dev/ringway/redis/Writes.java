package dev.ringway.redis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * A store's writes to one server, each pipeline followed by a wait for replicas if one is asked
 * for.
 */
record Writes<T>(Server server, List<T> items, BiConsumer<Link, T> send, boolean deletes) {
  /** A replica has refused the first pipeline, so none of the writes has run. */
  private static final class RefusedWhole extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Returns the writes' replies. They are sent again only if a demoted server has refused all. */
  List<@Nullable Object> perform(long epoch) {
    for (boolean first = true; ; first = false) {
      try {
        return server.run(epoch, this::run);
      } catch (RefusedWhole e) {
        server.demoted();
        if (!first) {
          throw server.context.refusal(Failures.REPLICA, e);
        }
      }
    }
  }

  private List<@Nullable Object> run(Link link) {
    int replicas = server.address.waitsFor();
    List<@Nullable Object> results = new ArrayList<>(items.size());
    for (int from = 0; from < items.size(); from += RedisShard.PIPELINE) {
      List<T> some = items.subList(from, Math.min(items.size(), from + RedisShard.PIPELINE));
      some.forEach(item -> send.accept(link, item));
      if (replicas > 0) {
        if (deletes) {
          // A delete that finds nothing writes nothing, but rests on the one that came before it.
          Script.SIGNAL.send(link, List.of(Reserved.PROBE + "wait"));
        }
        link.send(Confirmations.command(replicas, server.timeout));
      }
      List<@Nullable Object> replies = link.replies();
      for (Object reply : replies) {
        if (reply instanceof JedisDataException e) {
          throw from == 0 && replies.subList(0, some.size()).stream().allMatch(Writes::isReadOnly)
              ? new RefusedWhole()
              : e;
        }
      }
      if (replicas > 0) {
        Confirmations.require(server, replies.get(replies.size() - 1));
      }
      results.addAll(replies.subList(0, some.size()));
    }
    return results;
  }

  private static boolean isReadOnly(@Nullable Object reply) {
    return reply instanceof JedisDataException e
        && Failures.isReadOnly(String.valueOf(e.getMessage()));
  }
}
