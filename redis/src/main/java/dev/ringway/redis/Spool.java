package dev.ringway.redis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Sends commands whose words may be longer than a server's {@code proto-max-bulk-len}, which is at
 * least 1 MiB. Such a word goes ahead in pieces, to a list under a reserved name, and a script puts
 * it together. One thread uses it at a time.
 */
final class Spool {
  /** With a batch of one piece before it, such a word still fits the smallest query buffer. */
  static final int LONGEST_WORD = 640 << 10;

  static final int PIECE_BYTES = 256 << 10;
  private static final int LIFE_SECONDS = 600;

  /** Queues a command. */
  interface Sender {
    void send(Object... words);
  }

  /** A word that has gone ahead. Words must be used in the order in which they went. */
  private record Spooled(int pieces) {}

  private final Sender sender;
  private @Nullable String name;

  Spool(Sender sender) {
    this.sender = sender;
  }

  /** Returns what stands for a word in {@link #send}. */
  Object word(byte[] bytes) {
    if (bytes.length <= LONGEST_WORD) {
      return bytes;
    }
    int pieces = 0;
    for (int at = 0; at < bytes.length; at += PIECE_BYTES, pieces++) {
      push(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + PIECE_BYTES)));
    }
    return gathered(pieces);
  }

  /** Does the same for a string of a reply whose length has just been read. */
  Object word(Incoming reply, int length) {
    if (length <= LONGEST_WORD) {
      return reply.lastPiece(length);
    }
    int pieces = 1;
    int left = length;
    for (; left > PIECE_BYTES; left -= PIECE_BYTES, pieces++) {
      push(reply.piece(PIECE_BYTES));
    }
    push(reply.lastPiece(left));
    return gathered(pieces);
  }

  void push(byte[] piece) {
    if (name == null) {
      name = Reserved.PROBE + UUID.randomUUID();
    }
    sender.send("RPUSH", name, piece);
    sender.send("EXPIRE", name, LIFE_SECONDS);
  }

  /** Returns what stands for the word that so many pieces, just pushed, make up. */
  Object gathered(int pieces) {
    return new Spooled(pieces);
  }

  /** Queues a command on one key. */
  void send(String command, byte[] key, List<?> words) {
    if (name == null || words.stream().noneMatch(Spooled.class::isInstance)) {
      sender.send(command, key, words);
      return;
    }
    List<Object> arguments = new ArrayList<>(List.of(command));
    for (Object word : words) {
      arguments.addAll(
          word instanceof Spooled spooled ? List.of(spooled.pieces(), "") : List.of(0, word));
    }
    sender.send(Script.ASSEMBLE.command(List.of(key, name), arguments.toArray()));
  }

  /** Drops the pieces of words that will not be used. */
  void discard() {
    if (name != null) {
      sender.send("UNLINK", name);
    }
  }
}
