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
}
