package dev.ringway.internal.table;

import dev.ringway.Layout;
import dev.ringway.Range;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.RangeList;
import dev.ringway.internal.Settings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** An owner for each slot. A key's slot is its unsigned hash modulo the number of slots. */
public final class SlotTable implements Locator {
  private final int slots;
  private final boolean powerOfTwo;

  // Only one is filled. Bytes, where they suffice, halve what a large table takes of the cache.
  private final byte[] narrow;
  private final char[] wide;

  /** Takes over the array, which holds a node's index for each slot. */
  public SlotTable(char[] owners) {
    this.slots = owners.length;
    this.powerOfTwo = Integer.bitCount(slots) == 1;
    int bits = 0;
    for (char owner : owners) {
      bits |= owner;
    }
    this.wide = bits > 0xFF ? owners : new char[0];
    this.narrow = new byte[slots - wide.length];
    for (int slot = 0; slot < narrow.length; slot++) {
      narrow[slot] = (byte) owners[slot];
    }
  }

  /** Returns the number of slots, or throws if the nodes or the hash do not fit it. */
  public static int checkedSize(Settings settings, NodeList nodes) {
    int slots = settings.slots();
    if (nodes.size() > slots) {
      throw new IllegalArgumentException(
          "more nodes (" + nodes.size() + ") than slots (" + slots + ")");
    }
    int bits = settings.hash().bits();
    if (slots > Math.scalb(1.0, bits)) {
      throw new IllegalArgumentException(
          "a hash of %d bits cannot reach %d slots: use fewer slots or a wider hash"
              .formatted(bits, slots));
    }
    return slots;
  }

  /** Returns the table that the ranges describe, or throws unless each slot has one owner. */
  public static SlotTable of(int slots, NodeList nodes, List<Range> ranges) {
    char[] owners = new char[slots];
    BitSet assigned = new BitSet(slots);
    for (Range range : ranges) {
      if (Long.compareUnsigned(range.last(), slots) >= 0) {
        throw new IllegalArgumentException(
            "slot " + range.last() + " is out of range: the slots are 0 to " + (slots - 1));
      }
      int first = (int) range.first();
      int end = (int) range.last() + 1;
      int taken = assigned.get(first, end).nextSetBit(0);
      if (taken >= 0) {
        throw new IllegalArgumentException("slot " + (first + taken) + " is in two ranges");
      }
      assigned.set(first, end);
      Arrays.fill(owners, first, end, (char) nodes.require(range.node()));
    }
    if (assigned.nextClearBit(0) < slots) {
      throw new IllegalArgumentException("slot " + assigned.nextClearBit(0) + " has no owner");
    }
    return new SlotTable(owners);
  }

  @Override
  public int owner(long hash) {
    return ownerOf(slot(hash));
  }

  @Override
  public BitSet idleNodes(NodeList nodes) {
    BitSet idle = new BitSet();
    idle.set(0, nodes.size());
    for (int slot = 0; slot < slots; slot++) {
      idle.clear(ownerOf(slot));
    }
    return idle;
  }

  @Override
  public Optional<Layout> layout(NodeList nodes) {
    int runs = 1;
    for (int slot = 1; slot < slots; slot++) {
      runs += ownerOf(slot) == ownerOf(slot - 1) ? 0 : 1;
    }
    RangeList ranges = new RangeList(nodes, runs);
    for (int slot = 0; slot < slots; slot++) {
      ranges.extendTo(slot, ownerOf(slot));
    }
    return Optional.of(ranges.finish(Layout.Kind.SLOTS));
  }

  private int ownerOf(int slot) {
    return slot < narrow.length ? narrow[slot] & 0xFF : wide[slot];
  }

  private int slot(long hash) {
    return powerOfTwo ? (int) hash & (slots - 1) : (int) Long.remainderUnsigned(hash, slots);
  }
}
