package dev.ringway.proxy.redis.server;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** SLOWLOG, and the proxy's own command RINGWAY. */
public final class DiagnosticCommands {
  private static final int USUAL_COUNT = 10;

  /** Where an entry of a slow log has the time, and the name of the client. */
  private static final int TIME = 1;

  private static final int CLIENT_NAME = 5;

  private DiagnosticCommands() {}

  /**
   * Merges the shards' slow logs, newest first. Each entry has its node in place of a client's
   * name.
   */
  public static boolean slowLog(Session session, Routes routes, Request request) {
    if (Stream.of("GET", "LEN", "RESET").noneMatch(word -> request.is(1, word))) {
      return session.askAny(routes, request, reply -> reply);
    }
    boolean lists = request.is(1, "GET");
    boolean counts = request.is(1, "LEN");
    long wanted = lists ? count(request) : 0;
    List<ShardConnection> all = routes.holders(session.dialect());
    return session.broadcast(
        routes,
        all,
        List.of(request.copy().bytes()),
        replies -> {
          if (lists) {
            return newest(all, replies, wanted);
          }
          return counts
              ? Resp.integer(replies.stream().mapToLong(Resp::integerOf).sum())
              : Resp.ok();
        });
  }

  /** Runs RINGWAY HOTKEYS [COUNT], which lists each key with its node, uses a second, and share. */
  public static boolean ringway(Session session, Request request) {
    if (!request.is(1, "HOTKEYS")) {
      throw Refusal.unsupported(request, 2);
    }
    return session.answer(
        Resp.array(
            session.meters().hotKeys().top(count(request)).stream()
                .map(
                    entry ->
                        Resp.array(
                            List.of(
                                Resp.bulk(Resp.bytes(entry.key())),
                                Resp.bulk(entry.node()),
                                Resp.bulk(String.format(Locale.ROOT, "%.1f", entry.perSecond())),
                                Resp.bulk(String.format(Locale.ROOT, "%.4f", entry.share())))))
                .toList()));
  }

  private static byte[] newest(List<ShardConnection> nodes, List<byte[]> logs, long wanted) {
    List<List<byte[]>> entries = new ArrayList<>();
    for (int i = 0; i < logs.size(); i++) {
      for (byte[] entry : Resp.elementsOf(logs.get(i))) {
        List<byte[]> fields = Resp.elementsOf(entry);
        fields.set(CLIENT_NAME, Resp.bulk(nodes.get(i).name()));
        entries.add(fields);
      }
    }
    entries.sort(Comparator.comparingLong(fields -> -Resp.integerOf(fields.get(TIME))));
    return Resp.array(entries.stream().limit(wanted).map(Resp::array).toList());
  }

  private static long count(Request request) {
    if (request.count() == 2) {
      return USUAL_COUNT;
    }
    if (request.count() > 3 || !request.text(2).matches("-1|\\d{1,18}")) {
      throw new Refusal("ERR count should be greater than or equal to -1");
    }
    return request.is(2, "-1") ? Long.MAX_VALUE : Long.parseLong(request.text(2));
  }
}
