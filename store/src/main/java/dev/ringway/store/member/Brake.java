package dev.ringway.store.member;

import dev.ringway.Placement;
import java.util.Set;
import java.util.zip.CRC32C;

/**
 * What a rebalancer asks of writers so that its copying can end. It is advice: no promise rests on
 * it, and it lapses unless it is renewed.
 *
 * @param beat rises with every renewal, which also shows that the rebalancer is alive
 * @param writesPerSecond how many writes to moving keys each member may make
 * @param heldTags the {@link #tag}s whose keys may not be written at all
 */
public record Brake(long beat, int writesPerSecond, Set<Long> heldTags) {
  public static final int UNLIMITED = Integer.MAX_VALUE;
  public static final Brake OFF = new Brake(0, UNLIMITED, Set.of());

  public Brake {
    heldTags = Set.copyOf(heldTags);
  }

  /** Returns whether any write is slowed. */
  public boolean engaged() {
    return writesPerSecond != UNLIMITED || !heldTags.isEmpty();
  }

  /** Returns the delimiters that {@link #tag} takes for the keys of a placement. */
  public static String delimiters(Placement placement) {
    return placement.strategy().settings().getOrDefault("hash-tag", "{}");
  }

  /**
   * Returns a checksum of a key's hash tag, or of all of it if it has none. A script may write any
   * key of its tag, and the registry is no place for users' keys.
   */
  public static long tag(String delimiters, byte[] bytes, int offset, int length) {
    int end = offset + length;
    int first = find(delimiters.charAt(0), bytes, offset, end) + 1;
    int stop = find(delimiters.charAt(1), bytes, first, end);
    CRC32C checksum = new CRC32C();
    if (stop < end && stop > first) {
      checksum.update(bytes, first, stop - first);
    } else {
      checksum.update(bytes, offset, length);
    }
    return checksum.getValue();
  }

  private static int find(char wanted, byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && bytes[at] != wanted) {
      at++;
    }
    return at;
  }
}
