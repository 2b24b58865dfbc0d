package dev.ringway.proxy.redis.command;

/** What the proxy does with a command. */
public enum Handling {
  /** Sent as it is to the one node that has all its keys. */
  FORWARD,
  /** Split by node; the values are put back in order. */
  MGET,
  /** Split by node; OK if every part is. */
  MSET,
  /** Split by node; the counts are added. */
  SUM,
  EVAL,
  EVALSHA,
  SCRIPT,
  SCAN,
  DBSIZE,
  MULTI,
  EXEC,
  DISCARD,
  /** Answered by the proxy itself. */
  LOCAL
}
