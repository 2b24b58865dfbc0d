package dev.ringway.proxy.redis.blocking;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardListener;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.route.Gather;

/** A connection on which a shard reports the next change of each key that was read over it. */
@SuppressWarnings("FutureReturnValueIgnored")
final class KeyTracker implements ShardListener {
  private final ShardConnection connection;
  private final WaitingRoom room;
  private final Node node;
  private boolean tracking;

  KeyTracker(ShardConnection connection, WaitingRoom room, Node node) {
    this.connection = connection;
    this.room = room;
    this.node = node;
    connection.listen(this);
    connection.whenOpened(this::startTracking);
  }

  ShardConnection connection() {
    return connection;
  }

  /** Returns whether the shard reports, which some servers forbid. */
  boolean tracking() {
    return tracking;
  }

  @Override
  public boolean takes(byte[] message) {
    if (message[0] != '>') {
      return false;
    }
    byte[] keys = Resp.elementsOf(message).get(1);
    if (Resp.isNil(keys)) {
      room.lostTrackOf(node);
    } else {
      Resp.elementsOf(keys).forEach(key -> room.changed(Resp.textOf(key)));
    }
    return true;
  }

  @Override
  public void interrupted() {
    if (tracking) {
      tracking = false;
      room.lostTrackOf(node);
    }
  }

  private void startTracking() {
    Gather gather = new Gather(Resp::problem);
    connection.send(Resp.words("CLIENT", "TRACKING", "ON"), gather.part(), InFlight.UNCOUNTED);
    gather.replies().thenAccept(replies -> tracking = !Resp.isError(replies.get(0)));
  }
}
