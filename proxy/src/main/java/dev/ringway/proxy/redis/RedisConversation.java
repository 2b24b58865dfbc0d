package dev.ringway.proxy.redis;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.Conversation;
import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.RequestFramer;
import dev.ringway.proxy.redis.resp.RequestFramer.Limits;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;

/** Frames one client's requests, and offers each to its dispatcher. */
final class RedisConversation implements Conversation {
  private final Session session;
  private final Dispatcher dispatcher;
  private final RequestFramer framer = new RequestFramer();
  private final Runnable whenClosed;
  private final Limits limits;

  RedisConversation(Session session, Dispatcher dispatcher, Runnable whenClosed) {
    this.whenClosed = whenClosed;
    this.session = session;
    this.limits = Limits.of(session.client().maxValueBytes());
    this.dispatcher = dispatcher;
  }

  @Override
  public int take(byte[] bytes, int start, int end) throws MalformedException {
    int at = start;
    int commands = 0;
    try {
      while (at < end
          && session.client().ready()
          && framer.frame(bytes, at, end, loggedIn() ? limits : Limits.BEFORE_AUTH)) {
        Request request = framer.request();
        if (request.count() == 0 || dispatcher.dispatch(request)) {
          commands += Math.min(1, request.count());
          at += framer.advance();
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
    return Resp.problem(problem);
  }

  @Override
  public void inputEnded() {
    dispatcher.state().stopWaiting();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void closed() {
    dispatcher.state().clear();
    whenClosed.run();
  }
}
