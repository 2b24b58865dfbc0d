package dev.ringway.proxy.redis;

import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.pubsub.Topic;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.server.ListedClient;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.transaction.Transaction;
import dev.ringway.proxy.redis.transaction.Watch;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What commands have made of one client: a transaction, a watch, a subscriber or a blocked one. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ClientState implements ListedClient {
  private final Session session;
  private final Families families;
  private @Nullable Transaction transaction;
  private @Nullable Watch watch;
  private String lastCommand = "NULL";

  ClientState(Session session, Families families) {
    this.session = session;
    this.families = families;
  }

  @Override
  public Session session() {
    return session;
  }

  @Override
  public String lastCommand() {
    return lastCommand;
  }

  @Override
  public int subscriptions(Topic.Kind kind) {
    return families.subscriptions().count(session, kind);
  }

  @Override
  public int queued() {
    Transaction open = transaction();
    return open == null ? -1 : open.size();
  }

  @Override
  public boolean blocked() {
    return families.blocking().isBlocked(session);
  }

  @Override
  public boolean unblock(byte[] reply) {
    return families.blocking().release(session, reply);
  }

  void received(Command command) {
    lastCommand = command.name();
  }

  /** Returns whether its replies could be taken for messages, so that it may send few commands. */
  boolean onlyListens() {
    return families.subscriptions().subscribes(session) && session.protocol() == Protocol.RESP2;
  }

  /** Returns the open transaction, if there is one. */
  @Nullable Transaction transaction() {
    return transaction == null || transaction.ended() ? null : transaction;
  }

  void begin() {
    transaction = new Transaction(session, families.scripts(), watch());
  }

  Watch watch() {
    if (watch == null) {
      watch = new Watch(session, families.watchConnections());
    }
    return watch;
  }

  boolean watches() {
    return watch != null && !watch.isEmpty();
  }

  void stopWaiting() {
    families.blocking().abandon(session);
  }

  /** Gives up all of it, and completes when the shards know. */
  CompletableFuture<?> clear() {
    stopWaiting();
    Transaction open = transaction();
    if (open != null) {
      open.discard();
    } else if (watch != null) {
      watch.clear();
    }
    return families.subscriptions().dropAll(session);
  }
}
