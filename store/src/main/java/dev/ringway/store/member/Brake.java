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

  /**
   * Returns a checksum of the part of a key that places it, such as its hash tag. A script may
   * write any key that shares that part, and the registry is no place for users' keys.
   */
  public static long tag(Placement placement, byte[] key) {
    CRC32C checksum = new CRC32C();
    checksum.update(placement.strategy().placedBy(key));
    return checksum.getValue();
  }
}
