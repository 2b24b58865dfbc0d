package dev.ringway.proxy.redis.script;

import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Notices a script that has run past its server's time limit. Redis then answers all other clients
 * BUSY, but on a shared connection their commands would only queue behind the script. So the server
 * is asked on another connection, and its answer is given in its place. Each lane has one.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class RunawayScripts {
  private static final long SUSPICIOUS_NANOS = Duration.ofMillis(20).toNanos();

  private final Router router;
  private final Dialect rescue;

  /** The connections that may have a script in flight. */
  private final Set<ShardConnection> suspects = new HashSet<>();

  public RunawayScripts(Router router, Dialect dialect) {
    this.router = router;
    this.rescue = dialect.with(Dialect.Use.RESCUE);
    router.lane().everyTick(this::tick);
  }

  /** Returns a connection whose script has run away, if there is one. */
  public Optional<ShardConnection> stuck() {
    return suspects.isEmpty()
        ? Optional.empty()
        : suspects.stream().filter(ShardConnection::stalled).findFirst();
  }

  /** Returns a connection to the same node on which the server can still be reached. */
  public Optional<ShardConnection> bypass(Routes routes, ShardConnection stuck) {
    return routes.view().state().routing().node(stuck.name()).map(node -> routes.to(node, rescue));
  }

  void sentOver(ShardConnection connection) {
    suspects.add(connection);
  }

  private void tick(long now) {
    for (ShardConnection suspect : List.copyOf(suspects)) {
      // This opens the other connection with the first script, so that it is there when needed.
      Optional<ShardConnection> other = bypass(router.routes(), suspect);
      if (suspect.idle()) {
        suspects.remove(suspect);
      } else if (!suspect.stalled() && now - suspect.heardAt() > SUSPICIOUS_NANOS) {
        other.ifPresent(connection -> ask(connection, suspect));
      }
    }
  }

  private static void ask(ShardConnection other, ShardConnection suspect) {
    if (other.connected() && other.idle()) {
      long heardAt = suspect.heardAt();
      Gather gather = new Gather(Resp::problem);
      other.send(Resp.words("PING"), gather.part(), InFlight.UNCOUNTED);
      gather
          .replies()
          .thenAccept(
              replies -> {
                String answer = Resp.line(replies.get(0));
                if (answer.startsWith("BUSY ") && suspect.heardAt() == heardAt && !suspect.idle()) {
                  suspect.stall(answer);
                }
              });
    }
  }
}
