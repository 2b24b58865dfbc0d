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
}
