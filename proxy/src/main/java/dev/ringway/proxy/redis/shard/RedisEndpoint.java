package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ReplyScanner;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.redis.resp.ReplyFramer;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.Greeting;
import dev.ringway.store.spi.ShardContext;

/** One connection to a Redis shard, in one dialect. */
final class RedisEndpoint implements ShardEndpoint {
  private final ShardContext context;
  private final Dialect dialect;

  /** The epoch in the name of the latest socket. */
  private long epoch;

  RedisEndpoint(ShardContext context, Dialect dialect) {
    this.context = context;
    this.dialect = dialect;
  }

  @Override
  public String name() {
    return context.node().name();
  }

  @Override
  public String says(String problem) {
    return context.says(problem);
  }

  @Override
  public ReplyScanner newScanner() {
    return new ReplyFramer();
  }

  @Override
  public Handshake newHandshake() {
    epoch = context.knownEpoch().getAsLong();
    return new RedisHandshake(context, dialect, epoch);
  }

  @Override
  public void advance(ShardConnection connection, long later, InFlight earlier) {
    if (!dialect.fenced() || later <= epoch) {
      return;
    }
    if (!connection.connected()) {
      // The marker that it read may be older than a fence which its new name would escape.
      connection.dialAgain();
      return;
    }
    epoch = later;
    Receiver renamed =
        new Receiver() {
          private boolean begun;

          @Override
          public void accept(byte[] bytes, int from, int length, boolean last) {
            if (!begun && bytes[from] == '-') {
              // Better now than by the fence, with more commands in flight.
              connection.reconnect(says("refused CLIENT SETNAME"));
            }
            begun = true;
          }

          @Override
          public void fail(String problem) {}
        };
    connection.send(Resp.words(new Greeting(context, later).name()), renamed, earlier);
    connection.send(EpochNotice.of(later), Receiver.NOBODY, earlier);
  }
}
