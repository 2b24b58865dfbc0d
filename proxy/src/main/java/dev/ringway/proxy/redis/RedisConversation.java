package dev.ringway.proxy.redis;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.Conversation;
import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.RequestFramer;
import dev.ringway.proxy.redis.resp.RequestFramer.Limits;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** Frames one client's requests, and keeps the state that some commands put it in. */
final class RedisConversation implements Conversation {
  private final Session session;
  private final Dispatcher dispatcher;
  private final RequestFramer framer = new RequestFramer();
  private @Nullable Transaction transaction;

  RedisConversation(Session session, Dispatcher dispatcher) {
    this.session = session;
    this.dispatcher = dispatcher;
  }

  @Override
  public int take(byte[] bytes, int start, int end) throws MalformedException {
    int at = start;
    int commands = 0;
    try {
      while (at < end
          && session.client().ready()
          && framer.frame(bytes, at, end, loggedIn() ? Limits.USUAL : Limits.BEFORE_AUTH)) {
        Request request = framer.request();
        if (request.count() == 0 || dispatcher.dispatch(this, request)) {
          commands += Math.min(1, request.count());
          at += framer.advance();
          session.ticket().clear();
        }
      }
    } finally {
      session.meters().add(Meter.COMMANDS, commands);
    }
    return at;
  }

  @Override
  public boolean loggedIn() {
    return session.loggedIn();
  }

  @Override
  public byte[] error(String problem) {
    return Resp.error("ERR " + problem);
  }

  @Override
  public void inputEnded() {}

  @Override
  public void closed() {
    transaction = null;
  }

  Session session() {
    return session;
  }

  /** Returns the open transaction, if there is one. */
  @Nullable Transaction transaction() {
    return transaction == null || transaction.ended() ? null : transaction;
  }

  void begin(Transaction begun) {
    transaction = begun;
  }
}
