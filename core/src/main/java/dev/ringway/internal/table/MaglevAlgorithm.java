package dev.ringway.internal.table;

import dev.ringway.Guarantee;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import dev.ringway.internal.SplitMix;
import java.util.BitSet;
import java.util.PriorityQueue;

/**
 * The {@code maglev} strategy. Each node walks the slots in an order of its own, and the nodes take
 * turns, as often as their weights say, at claiming the next free slot on their walk.
 */
public final class MaglevAlgorithm extends Algorithm {
  public MaglevAlgorithm() {
    super(
        "maglev",
        allBut(Guarantee.MINIMAL_MOVEMENT),
        Setting.HASH,
        Setting.SLOTS,
        Setting.HASH_TAG);
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withSlots(65_537);
  }

  /** Only a prime size lets every stride reach every slot. */
  @Override
  public Settings check(Settings values) {
    int slots = values.slots();
    int prime = Math.max(2, slots);
    while (!isPrime(prime)) {
      prime--;
    }
    if (prime != slots) {
      throw new IllegalArgumentException(
          "strategy 'maglev' needs a prime number of slots, such as %d, not %d"
              .formatted(prime, slots));
    }
    return values;
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    int slots = SlotTable.checkedSize(values, nodes);
    PriorityQueue<Walk> turns = new PriorityQueue<>(nodes.size());
    for (int rank = 0; rank < nodes.size(); rank++) {
      turns.add(new Walk(rank, nodes, slots));
    }
    char[] owners = new char[slots];
    BitSet taken = new BitSet(slots);
    for (int filled = 0; filled < slots; filled++) {
      Walk walk = turns.remove();
      owners[walk.claim(taken, slots)] = (char) nodes.byName(walk.rank);
      turns.add(walk);
    }
    return new SlotTable(owners);
  }

  private static boolean isPrime(int number) {
    for (int divisor = 2; divisor <= number / divisor; divisor++) {
      if (number % divisor == 0) {
        return false;
      }
    }
    return true;
  }

  /** One node's progress, ordered by the time of its next turn. */
  private static final class Walk implements Comparable<Walk> {
    final int rank;
    private final double weight;
    private final int stride;
    private int slot;
    private int claimed;
    private double turn;

    Walk(int rank, NodeList nodes, int slots) {
      long seed = nodes.seed(rank);
      this.rank = rank;
      this.weight = nodes.get(nodes.byName(rank)).weight();
      this.slot = (int) Long.remainderUnsigned(SplitMix.draw(seed, 1), slots);
      this.stride = (int) Long.remainderUnsigned(SplitMix.draw(seed, 2), slots - 1) + 1;
      this.turn = 0.5 / weight;
    }

    int claim(BitSet taken, int slots) {
      while (taken.get(slot)) {
        slot += slot + stride < slots ? stride : stride - slots;
      }
      taken.set(slot);
      claimed++;
      turn = (claimed + 0.5) / weight;
      return slot;
    }

    @Override
    public int compareTo(Walk other) {
      return turn == other.turn ? rank - other.rank : Double.compare(turn, other.turn);
    }
  }
}
