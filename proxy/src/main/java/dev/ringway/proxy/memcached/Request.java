package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.net.MalformedException;
import java.util.Arrays;

/** One request, where it lies in a client's bytes. Its framer reuses it for the next. */
final class Request {
  static final int MAX_WORDS = 100_000;
  private static final int USUAL_WORDS = 32;
  private static final byte[] NOREPLY = "noreply".getBytes(ISO_8859_1);
  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int start;
  private int length;
  private int lineLength;

  /** Where each word starts and ends, counted from the start, since the request may be moved. */
  private int[] bounds = new int[2 * USUAL_WORDS];

  private int count;
  private Verb verb = Verb.UNKNOWN;
  private boolean noreply;
  private boolean plain;

  void lieAt(byte[] bytes, int start) {
    this.bytes = bytes;
    this.start = start;
  }

  /** Splits a line of this length, its line feed included, into words. */
  void readLine(int lineLength) throws MalformedException {
    this.lineLength = lineLength;
    length = lineLength;
    count = 0;
    plain = true;
    int end = lineLength - (lineLength > 1 && bytes[start + lineLength - 2] == '\r' ? 2 : 1);
    int from = 0;
    for (int at = 0; at <= end; at++) {
      byte next = at == end ? (byte) ' ' : bytes[start + at];
      if (next == ' ') {
        addWord(from, at);
        from = at + 1;
      } else if (next == 0 || next == '\r') {
        plain = false;
      }
    }
    verb = count == 0 ? Verb.UNKNOWN : Verb.of(this);
    noreply = verb.mayBeSilenced(count) && is(count - 1, NOREPLY);
    count -= noreply ? 1 : 0;
  }

  void includeValue(int size) {
    length = lineLength + size + 2;
  }

  /** Lets go of the client's bytes, and of the room that a long line took. */
  void clear() {
    bytes = NONE;
    if (bounds.length > 2 * USUAL_WORDS) {
      bounds = new int[2 * USUAL_WORDS];
    }
  }

  byte[] bytes() {
    return bytes;
  }

  int start() {
    return start;
  }

  int length() {
    return length;
  }

  int lineLength() {
    return lineLength;
  }

  Verb verb() {
    return verb;
  }

  /** Returns how many words there are, the verb included and {@code noreply} not. */
  int count() {
    return count;
  }

  boolean noreply() {
    return noreply;
  }

  /** Returns whether the line is free of bytes at which a server might take it to end. */
  boolean plain() {
    return plain;
  }

  int offset(int word) {
    return start + bounds[2 * word];
  }

  int size(int word) {
    return bounds[2 * word + 1] - bounds[2 * word];
  }

  boolean is(int word, byte[] text) {
    return size(word) == text.length
        && Words.startsWith(bytes, offset(word), offset(word) + text.length, text);
  }

  String text(int word) {
    return new String(bytes, offset(word), size(word), ISO_8859_1);
  }

  /** Returns a word as a number, or -1 if it is none. */
  long number(int word) {
    return word < count ? Words.number(bytes, offset(word), offset(word) + size(word)) : -1;
  }

  /** Returns whether a meta command has this flag. */
  boolean hasFlag(char flag) {
    for (int word = 2; word < count; word++) {
      if (bytes[offset(word)] == flag) {
        return true;
      }
    }
    return false;
  }

  /** Overwrites {@code noreply} with spaces. The request must then be sent. */
  void askForReply() {
    Arrays.fill(bytes, offset(count), offset(count) + NOREPLY.length, (byte) ' ');
  }

  private void addWord(int from, int end) throws MalformedException {
    if (from == end) {
      return;
    }
    if (count == MAX_WORDS) {
      throw new MalformedException("a line has more than " + MAX_WORDS + " words");
    }
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = from;
    bounds[2 * count + 1] = end;
    count++;
  }
}
