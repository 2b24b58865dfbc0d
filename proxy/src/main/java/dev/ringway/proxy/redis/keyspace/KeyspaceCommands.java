package dev.ringway.proxy.redis.keyspace;

import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Routes;
import dev.ringway.redis.Reserved;
import java.util.List;
import java.util.stream.IntStream;

/** The commands on all keys at once. */
public final class KeyspaceCommands {
  private KeyspaceCommands() {}

  public static boolean size(Session session, Routes routes) {
    return session.broadcast(
        routes,
        routes.holders(session.dialect()),
        List.of(Resp.words(List.of("DBSIZE")), Resp.words(List.of("EXISTS", Reserved.MARKER))),
        replies ->
            Resp.integer(
                IntStream.range(0, replies.size())
                    .mapToLong(i -> (i % 2 == 0 ? 1 : -1) * Resp.integerOf(replies.get(i)))
                    .sum()));
  }
}
