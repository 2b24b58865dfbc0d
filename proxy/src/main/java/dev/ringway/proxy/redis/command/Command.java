package dev.ringway.proxy.redis.command;

import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.redis.Reserved;

/**
 * One row of the table.
 *
 * @param arity the number of arguments with the name; if negative, the least number
 * @param access {@code write}, {@code readonly} or {@code -}
 */
public record Command(
    String group,
    String name,
    int arity,
    String access,
    int firstKey,
    int lastKey,
    int step,
    KeyRule rule,
    Handling handling) {

  /** Returns whether the first argument is the only key. */
  public boolean hasOneKey() {
    return rule == KeyRule.RANGE && lastKey == 1;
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
