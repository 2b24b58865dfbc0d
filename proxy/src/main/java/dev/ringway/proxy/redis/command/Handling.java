package dev.ringway.proxy.redis.command;

/** What the proxy does with a command. The constants without a comment are one command's own. */
public enum Handling {
  /** Sent as it is to the one node that has all its keys. */
  FORWARD,
  /** The same, but the operator may let it fetch keys from other nodes. */
  COMBINE,
  /** Split by node; the values are put back in order. */
  MGET,
  /** Split by node; OK if every part is. */
  MSET,
  /** Split by node; the counts are added. */
  SUM,
  /** Tried without blocking, and again when one of its keys has changed. */
  BLOCKING,
  /** Sent as it is to any node. */
  ANY,
  /** Answered by the proxy itself. */
  LOCAL,
  EVAL,
  EVALSHA,
  FCALL,
  SCRIPT,
  FUNCTION,
  SCAN,
  KEYS,
  RANDOMKEY,
  DBSIZE,
  FLUSH,
  MULTI,
  EXEC,
  DISCARD,
  WATCH,
  UNWATCH,
  SUBSCRIBE,
  UNSUBSCRIBE,
  PUBLISH,
  PUBSUB,
  CLIENT,
  CONFIG,
  INFO,
  SLOWLOG,
  RINGWAY,
  RESET;

  /** Returns whether the command is sent once, and the proxy keeps nothing of it. */
  public boolean standsAlone() {
    return switch (this) {
      case FORWARD, COMBINE, MGET, MSET, SUM -> true;
      default -> runsScript();
    };
  }

  public boolean runsScript() {
    return this == EVAL || this == EVALSHA || this == FCALL;
  }
}
