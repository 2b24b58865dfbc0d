package dev.ringway.proxy.redis.pubsub;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardListener;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.shard.ServerInfo;
import dev.ringway.proxy.route.Gather;
import dev.ringway.redis.Reserved;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A lane's subscriptions on one node, and how far through the epochs its messages have come. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Feed implements ShardListener {
  private static final Pattern DATABASE = Pattern.compile("__key[^@]*@(\\d+)__");

  private final Node node;
  private final String database;
  private final ShardConnection connection;
  private final Feeds feeds;
  private long epoch;

  Feed(Node node, ShardConnection connection, Feeds feeds) {
    this.node = node;
    this.database = ServerInfo.database(node);
    this.connection = connection;
    this.feeds = feeds;
    connection.listen(this);
    connection.whenOpened(this::subscribeAnew);
  }

  Node node() {
    return node;
  }

  ShardConnection connection() {
    return connection;
  }

  /** Returns an epoch that had begun on the node when its next message was published. */
  long epoch() {
    return epoch;
  }

  /** Returns whether it is worth waiting for the connection. */
  boolean connecting() {
    return !connection.connected() && connection.failure() == null && !connection.retired();
  }

  void send(Topic topic, boolean subscribing, Receiver receiver) {
    byte[] name = Resp.bytes(translate(topic.name()));
    connection.send(
        Resp.command(topic.kind().word(subscribing), name), receiver, InFlight.UNCOUNTED);
  }

  /**
   * Makes sure, before a view is acknowledged, that the node has all subscriptions, and that all it
   * published earlier has been read.
   */
  void catchUp(long later, InFlight earlier) {
    if (connection.connected()) {
      Gather gather = new Gather(Resp::problem);
      connection.send(Resp.words("PING"), gather.part(), earlier);
      gather.replies().thenRun(() -> reach(later));
    } else if (connecting()) {
      earlier.enter();
      connection.await(
          () -> {
            catchUp(later, earlier);
            earlier.leave();
          });
    }
  }

  @Override
  public boolean takes(byte[] frame) {
    Message message = frame[0] == '>' ? Message.of(frame) : null;
    if (message == null) {
      return false;
    }
    if (message.channel().equals(Reserved.EPOCH_CHANNEL)
        && message.payload().matches("\\d{1,18}")) {
      reach(Long.parseLong(message.payload()));
    } else if (!message.channel().startsWith(Topic.RESERVED)) {
      feeds.arrived(this, database.equals("0") ? message : message.renamed(this::translate));
    }
    return true;
  }

  @Override
  public void interrupted() {
    feeds.progressed();
  }

  private void subscribeAnew() {
    send(Topic.channel(Reserved.EPOCH_CHANNEL), true, Receiver.NOBODY);
    feeds.topics().forEach(topic -> send(topic, true, Receiver.NOBODY));
    reach(feeds.epoch());
  }

  private void reach(long later) {
    if (later > epoch) {
      epoch = later;
      feeds.progressed();
    }
  }

  /** Swaps database 0, which clients see, and the node's own in the name of a notification. */
  private String translate(String name) {
    Matcher number = DATABASE.matcher(name);
    if (database.equals("0") || !number.lookingAt()) {
      return name;
    }
    String given = number.group(1);
    String swapped = given.equals("0") ? database : given.equals(database) ? "0" : given;
    return name.substring(0, number.start(1)) + swapped + name.substring(number.end(1));
  }
}
