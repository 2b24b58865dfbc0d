package dev.ringway.proxy.redis.pubsub;

import dev.ringway.redis.Reserved;

/**
 * What can be subscribed to.
 *
 * @param name with one character for each byte
 */
public record Topic(Kind kind, String name) {
  /** The three families of commands, which differ in their first letter. */
  public enum Kind {
    CHANNEL(""),
    PATTERN("p"),
    SHARD_CHANNEL("s");

    private final String letter;

    Kind(String letter) {
      this.letter = letter;
    }

    /** Returns the kind of a command or a message, given the name that it has for channels. */
    static Kind of(String word, String plain) {
      return word.length() == plain.length()
          ? CHANNEL
          : Character.toLowerCase(word.charAt(0)) == 'p' ? PATTERN : SHARD_CHANNEL;
    }

    String word(boolean subscribing) {
      return letter + (subscribing ? "subscribe" : "unsubscribe");
    }
  }

  static final String RESERVED = Reserved.MARKER + ":";

  static Topic channel(String name) {
    return new Topic(Kind.CHANNEL, name);
  }
}
