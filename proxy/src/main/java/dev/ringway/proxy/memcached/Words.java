package dev.ringway.proxy.memcached;

import java.util.Arrays;

/** Reads the lines of requests and replies, whose words are separated by spaces. */
final class Words {
  private static final int MAX_DIGITS = 18;

  private Words() {}

  /** Returns the index of the next line feed, or -1. */
  static int lineFeed(byte[] bytes, int from, int end) {
    for (int at = from; at < end; at++) {
      if (bytes[at] == '\n') {
        return at;
      }
    }
    return -1;
  }

  static boolean startsWith(byte[] bytes, int from, int end, byte[] prefix) {
    return end - from >= prefix.length
        && Arrays.equals(bytes, from, from + prefix.length, prefix, 0, prefix.length);
  }

  /** Returns the number that these bytes spell, or -1 unless they are 1 to 18 digits. */
  static long number(byte[] bytes, int from, int end) {
    if (from == end || end - from > MAX_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < end; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return -1;
      }
      value = value * 10 + bytes[at] - '0';
    }
    return value;
  }

  /** Returns the number that is the word of this index in a server's line, or -1. */
  static long numberAt(int word, byte[] bytes, int from, int end) {
    int start = from;
    for (int spaces = 0; spaces < word && start < end; start++) {
      spaces += bytes[start] == ' ' ? 1 : 0;
    }
    int stop = start;
    while (stop < end && bytes[stop] > ' ') {
      stop++;
    }
    return number(bytes, start, stop);
  }
}
