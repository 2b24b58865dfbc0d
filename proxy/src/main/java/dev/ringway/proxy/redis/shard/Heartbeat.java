package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;

/** A connection that only listens would never time out, so it is given something to wait for. */
public final class Heartbeat {
  private static final byte[] PING = Resp.words("PING");

  private Heartbeat() {}

  public static void send(ShardConnection connection) {
    if (connection.connected() && connection.idle()) {
      connection.send(PING, Receiver.NOBODY, InFlight.UNCOUNTED);
    }
  }
}
