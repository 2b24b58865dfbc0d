package dev.ringway.proxy.net;

/** A protocol's side of one connection to a shard. */
public interface ShardEndpoint {
  /** Returns the node's name. */
  String name();

  /** Returns a message about the shard. */
  String says(String problem);

  ReplyScanner newScanner();

  /** Begins an attempt to connect. */
  Handshake newHandshake();

  /**
   * Moves a connection on to a later epoch, behind its last command of an earlier one.
   *
   * @param earlier counts what must be answered before the later epoch is acknowledged
   */
  void advance(ShardConnection connection, long epoch, InFlight earlier);

  /** Returns whether the latest socket leads to a server that is no longer the node's. */
  default boolean misdirected() {
    return false;
  }

  /** Notes that a socket broke or could not be opened. */
  default void broke() {}

  /** Is shown the first piece of each reply, in case it says something about the server. */
  default void replyBegins(ShardConnection connection, byte[] bytes, int from, int length) {}

  /**
   * Returns what takes a write's reply, and passes it on once the write is as safe as it must be.
   */
  default Receiver confirming(ShardConnection connection, Receiver receiver) {
    return receiver;
  }
}
