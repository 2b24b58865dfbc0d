package dev.ringway.proxy.redis.command;

import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.redis.Reserved;
import java.util.List;

/**
 * One row of the table.
 *
 * @param row its index in the table, or -1 if only a shard knows it
 * @param arity the number of arguments with the name; if negative, the least number
 * @param writes whether it may change a key
 * @param listedKeys the indexes of the keys, under {@link KeyRule#LISTED}
 */
public record Command(
    int row,
    String group,
    String name,
    int arity,
    boolean writes,
    int firstKey,
    int lastKey,
    int step,
    KeyRule rule,
    Handling handling,
    List<Integer> listedKeys) {

  /** Returns whether the first argument is the only key. */
  public boolean hasOneKey() {
    return handling == Handling.FORWARD && rule == KeyRule.RANGE && lastKey == 1;
  }

  /** Refuses a request with the wrong number of arguments. */
  public void requireArity(Request request) {
    if (arity > 0 ? request.count() != arity : request.count() < -arity) {
      throw Refusal.arity(name);
    }
  }

  /** Returns the indexes of a request's keys, or refuses it. */
  public int[] keys(Request request) {
    int[] keys = rule.find(this, request);
    for (int key : keys) {
      requireUserKey(request, key);
    }
    return keys;
  }

  public static void requireUserKey(Request request, int key) {
    if (Reserved.is(request.bytes(), request.offset(key), request.size(key))) {
      throw new Refusal("ERR the key " + Reserved.MARKER + " is reserved by Ringway");
    }
  }
}
