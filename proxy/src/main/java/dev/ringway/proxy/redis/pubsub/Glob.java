package dev.ringway.proxy.redis.pubsub;

/** Redis's patterns, matched in no more steps than the product of the two lengths. */
final class Glob {
  private Glob() {}

  static boolean matches(String pattern, String text) {
    int at = 0;
    int afterStar = -1;
    int swallowedTo = 0;
    for (int next = 0; next < text.length(); ) {
      if (at < pattern.length() && pattern.charAt(at) == '*') {
        afterStar = ++at;
        swallowedTo = next;
        continue;
      }
      at = at < pattern.length() ? step(pattern, at, text.charAt(next++)) : -1;
      if (at < 0 && afterStar < 0) {
        return false;
      }
      if (at < 0) {
        at = afterStar;
        next = ++swallowedTo;
      }
    }
    return pattern.chars().skip(at).allMatch(rest -> rest == '*');
  }

  /** Returns the index after the element that starts here if it matches a letter, or else -1. */
  private static int step(String pattern, int at, char letter) {
    char first = pattern.charAt(at);
    if (first == '[') {
      return choice(pattern, at + 1, letter);
    }
    if (first == '\\' && at + 1 < pattern.length()) {
      return pattern.charAt(at + 1) == letter ? at + 2 : -1;
    }
    return first == '?' || first == letter ? at + 1 : -1;
  }

  private static int choice(String pattern, int start, char letter) {
    boolean negated = pattern.startsWith("^", start);
    boolean found = false;
    int at = negated ? start + 1 : start;
    for (; at < pattern.length() && pattern.charAt(at) != ']'; at++) {
      char from = pattern.charAt(at);
      char to = from;
      if (from == '\\' && at + 1 < pattern.length()) {
        from = pattern.charAt(++at);
        to = from;
      } else if (at + 2 < pattern.length() && pattern.charAt(at + 1) == '-') {
        at += 2;
        to = pattern.charAt(at);
      }
      found |= letter >= Math.min(from, to) && letter <= Math.max(from, to);
    }
    return found != negated ? Math.min(at + 1, pattern.length()) : -1;
  }
}
