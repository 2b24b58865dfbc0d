package dev.ringway.proxy.redis.resp;

import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.net.ReplyScanner;

/**
 * Finds where a reply ends as its bytes go by, keeping none of them. Nesting needs no stack: an
 * aggregate only adds to the count of values still to come. It reads RESP2 and RESP3.
 */
public final class ReplyFramer implements ReplyScanner {
  private static final long MAX_LENGTH = 1L << 40;

  private enum State {
    TYPE,
    LINE,
    LENGTH,
    BULK
  }

  private State state = State.TYPE;
  private long values = 1;
  private byte type;
  private boolean negative;

  /** The length being read, or the bytes left of a bulk string and its line end. */
  private long number;

  @Override
  public int scan(byte[] bytes, int from, int end) throws MalformedException {
    for (int at = from; at < end; ) {
      boolean valueEnded =
          switch (state) {
            case TYPE -> type(bytes[at++]);
            case LINE -> bytes[at++] == '\n';
            case LENGTH -> length(bytes[at++]);
            case BULK -> {
              int skipped = (int) Math.min(number, end - at);
              at += skipped;
              number -= skipped;
              yield number == 0;
            }
          };
      if (valueEnded) {
        state = State.TYPE;
        if (--values == 0) {
          values = 1;
          return at;
        }
      }
    }
    return -1;
  }

  private boolean type(byte next) throws MalformedException {
    type = next;
    negative = false;
    number = 0;
    state =
        switch (type) {
          case '+', '-', ':', '_', '#', ',', '(' -> State.LINE;
          case '$', '=', '!', '*', '~', '>', '%', '|' -> State.LENGTH;
          default -> throw new MalformedException("a reply is not RESP");
        };
    return false;
  }

  private boolean length(byte next) throws MalformedException {
    if (next >= '0' && next <= '9' && number < MAX_LENGTH && values < MAX_LENGTH) {
      number = number * 10 + (next - '0');
    } else if (next == '-') {
      negative = true;
    } else if (next == '\n') {
      return negative || open();
    } else if (next != '\r') {
      throw new MalformedException("a reply has an invalid length");
    }
    return false;
  }

  /** Acts on a length that has been read, and returns whether that ends the value. */
  private boolean open() {
    switch (type) {
      case '*', '~', '>' -> values += number;
      case '%' -> values += 2 * number;
      // Attributes come before the value that they describe.
      case '|' -> values += 2 * number + 1;
      default -> {
        number += 2;
        state = State.BULK;
      }
    }
    return state != State.BULK;
  }
}
