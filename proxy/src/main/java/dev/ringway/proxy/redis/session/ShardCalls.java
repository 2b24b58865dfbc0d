package dev.ringway.proxy.redis.session;

import dev.ringway.Node;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.route.Admission;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;

/**
 * Runs the steps of a request that takes more than one round trip. Each step is routed and admitted
 * on its own, so a change may come between two.
 */
public final class ShardCalls {
  /** Commands for the node that has all these keys, or for any node if there are none. */
  public record Call(List<byte[]> keys, boolean writes, List<byte[]> commands) {
    public static Call reading(byte[] key, byte[]... commands) {
      return new Call(List.of(key), false, List.of(commands));
    }

    public static Call writing(byte[] key, byte[]... commands) {
      return new Call(List.of(key), true, List.of(commands));
    }

    public static Call anywhere(byte[] command) {
      return new Call(List.of(), false, List.of(command));
    }
  }

  private final Session session;
  private final Admission admission;

  ShardCalls(Session session, Admission admission) {
    this.session = session;
    this.admission = admission;
  }

  /** Returns the failure that a future has wrapped. */
  public static Throwable unwrap(Throwable thrown) {
    return thrown instanceof CompletionException && thrown.getCause() != null
        ? thrown.getCause()
        : thrown;
  }

  /** Returns the reply to a call's last command. It fails if any reply is an error. */
  public CompletableFuture<byte[]> run(Call call) {
    return run(List.of(call), () -> true)
        .thenApply(replies -> Refusal.unlessFine(replies).get(replies.size() - 1));
  }

  /**
   * Sends all calls or none, and returns the replies to their commands, errors included.
   *
   * @param wanted asked at the last moment; if it says no, there are no replies
   */
  public CompletableFuture<List<byte[]>> run(List<Call> calls, BooleanSupplier wanted) {
    return admission.persist(
        ticket -> {
          Routes routes = session.routes();
          List<Key> keys = new ArrayList<>();
          List<ShardConnection> connections = new ArrayList<>();
          for (Call call : calls) {
            List<Key> own = call.keys().stream().map(routes::key).toList();
            keys.addAll(own);
            connections.add(session.sharedNode(routes, own));
          }
          boolean writes = calls.stream().anyMatch(Call::writes);
          if (!admission.admits(ticket, routes, keys, writes, connections)) {
            return null;
          }
          Gather gather = new Gather(session.client());
          if (wanted.getAsBoolean()) {
            for (int i = 0; i < calls.size(); i++) {
              for (byte[] command : calls.get(i).commands()) {
                ShardConnection to = connections.get(i);
                to.send(
                    command,
                    calls.get(i).writes() ? to.confirming(gather.part()) : gather.part(),
                    routes);
              }
            }
          }
          return gather.replies();
        });
  }

  /** Returns the replies of each node that holds keys, leaving out those that fail. */
  public CompletableFuture<Map<Node, List<byte[]>>> askReachable(List<byte[]> commands) {
    return admission.persist(
        ticket -> {
          Routes routes = session.routes();
          List<Node> nodes =
              routes.view().state().holders().stream()
                  .filter(node -> routes.to(node, session.dialect()).failure() == null)
                  .toList();
          List<ShardConnection> connections =
              nodes.stream().map(node -> routes.to(node, session.dialect())).toList();
          if (!admission.admits(ticket, routes, List.of(), false, connections)) {
            return null;
          }
          return session
              .gather(routes, connections, commands)
              .replies()
              .thenApply(replies -> byNode(nodes, replies, commands.size()));
        });
  }

  private static Map<Node, List<byte[]>> byNode(List<Node> nodes, List<byte[]> replies, int each) {
    Map<Node, List<byte[]>> answers = new LinkedHashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      List<byte[]> own = replies.subList(i * each, (i + 1) * each);
      if (Resp.firstError(own).isEmpty()) {
        answers.put(nodes.get(i), own);
      }
    }
    return answers;
  }
}
