package dev.ringway.proxy.redis.resp;

import dev.ringway.proxy.net.MalformedException;
import java.util.List;

/**
 * Finds where a request ends, reading each header once however the input is split.
 *
 * <p>It is stricter than Redis, never laxer: requests are forwarded as they are over connections
 * that clients share, and one that Redis framed differently would hand out the wrong replies.
 */
public final class RequestFramer {
  /** The most that one request may hold. */
  public record Limits(int bytes, int arguments) {
    public static final Limits BEFORE_AUTH = new Limits(16 << 10, 10);

    public static Limits of(int bytes) {
      return new Limits(bytes, 1 << 20);
    }
  }

  private static final int MAX_INLINE_BYTES = 64 << 10;
  private static final int MAX_DIGITS = 10;

  private final Request request = new Request();

  /** How far the request has been read, from its start. */
  private int position;

  private int expected = -1;
  private boolean complete;
  private boolean inline;

  // The header that was read last: its number, and the position after it.
  private long number;
  private int afterHeader;

  /**
   * Looks at the input from a request's first byte on. Until {@link #advance} is called, each call
   * must start with the same bytes, which may have moved.
   *
   * @return whether {@link #request} is complete; it has no arguments if the input was an empty
   *     line
   */
  public boolean frame(byte[] bytes, int start, int end, Limits limits) throws MalformedException {
    if (!complete && start < end) {
      complete =
          bytes[start] == '*' ? array(bytes, start, end, limits) : line(bytes, start, end, limits);
    }
    if (complete && !inline) {
      request.locate(bytes, start, position);
    }
    return complete;
  }

  public Request request() {
    return request;
  }

  /** Gets ready for the next request, and returns how many bytes of input this one took. */
  public int advance() {
    int taken = position;
    position = 0;
    expected = -1;
    complete = false;
    inline = false;
    request.clear();
    return taken;
  }

  private boolean array(byte[] bytes, int start, int end, Limits limits) throws MalformedException {
    if (expected < 0) {
      if (!header(bytes, start, end, '*')) {
        return false;
      }
      if (number > limits.arguments()) {
        throw new MalformedException("a request may have " + limits.arguments() + " arguments");
      }
      expected = (int) number;
      position = afterHeader;
    }
    while (request.count() < expected) {
      if (!header(bytes, start, end, '$')) {
        return false;
      }
      long next = afterHeader + number + 2;
      if (next > limits.bytes()) {
        throw new MalformedException("a request may have " + limits.bytes() + " bytes");
      }
      if (next > end - start) {
        return false;
      }
      position = (int) next;
      if (bytes[start + position - 2] != '\r' || bytes[start + position - 1] != '\n') {
        throw new MalformedException("an argument is longer than it says");
      }
      request.add(afterHeader, (int) number);
    }
    return true;
  }

  private boolean header(byte[] bytes, int start, int end, char type) throws MalformedException {
    int first = start + position + 1;
    if (first > end) {
      return false;
    }
    if (bytes[first - 1] != type) {
      throw new MalformedException("expected '" + type + "'");
    }
    long value = 0;
    int at = first;
    for (; at < end && bytes[at] != '\r'; at++) {
      int digit = bytes[at] - '0';
      if (digit < 0 || digit > 9 || at - first == MAX_DIGITS || (at > first && value == 0)) {
        throw invalidLength(type);
      }
      value = value * 10 + digit;
    }
    if (at + 1 >= end) {
      return false;
    }
    if (at == first || bytes[at + 1] != '\n') {
      throw invalidLength(type);
    }
    number = value;
    afterHeader = at + 2 - start;
    return true;
  }

  /** An inline command is rewritten as an array, so that nothing later needs to know of it. */
  private boolean line(byte[] bytes, int start, int end, Limits limits) throws MalformedException {
    int limit = Math.min(MAX_INLINE_BYTES, limits.bytes());
    for (; start + position < end && bytes[start + position] != '\n'; position++) {
      if (position == limit) {
        throw new MalformedException("an inline request may have " + limit + " bytes");
      }
    }
    if (start + position == end) {
      return false;
    }
    int taken = position + 1;
    List<byte[]> words = InlineCommand.split(bytes, start, start + position);
    byte[] array = Resp.command(words);
    position = 0;
    array(array, 0, array.length, limits);
    request.locate(array, 0, array.length);
    position = taken;
    inline = true;
    // A web page can make a browser send lines to a loopback port; its body must not be run.
    if (request.is(0, "POST") || request.is(0, "HOST:")) {
      throw new MalformedException("this is a Redis port, not an HTTP one");
    }
    return true;
  }

  private static MalformedException invalidLength(char type) {
    return new MalformedException(type == '*' ? "invalid multibulk length" : "invalid bulk length");
  }
}
