package dev.ringway.proxy.net;

/** Takes what a shard says unasked. */
public interface ShardListener {
  /** Is offered all that the shard says, in order, and returns false for a reply to a command. */
  boolean takes(byte[] message);

  /** The socket has ended, so messages may have been missed. */
  void interrupted();
}
