package dev.ringway.redis;

import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.util.RedisInputStream;

/** Takes a reply apart as it arrives, so that no more than a piece of it is ever in memory. */
record Incoming(RedisInputStream in) {
  /** What {@link #length} returns for a null. */
  static final int NULL = -1;

  /** Reads the head of an array, a push or a string, and returns its length. */
  int length() {
    byte type = in.readByte();
    return switch (type) {
      case '*', '>', '$' -> in.readIntCrLf();
      case '_' -> {
        skipLineEnd();
        yield NULL;
      }
      case '-' -> throw new JedisDataException(in.readLine());
      default -> throw new JedisConnectionException("unexpected reply of type " + (char) type);
    };
  }

  /** Reads a whole string. */
  byte[] string() {
    return lastPiece(length());
  }

  /** Reads part of a string's content. */
  byte[] piece(int length) {
    byte[] piece = new byte[length];
    for (int at = 0; at < length; ) {
      at += in.read(piece, at, length - at);
    }
    return piece;
  }

  /** Reads the rest of a string's content, and its end. */
  byte[] lastPiece(int length) {
    byte[] piece = piece(length);
    skipLineEnd();
    return piece;
  }

  private void skipLineEnd() {
    in.readByte();
    in.readByte();
  }
}
