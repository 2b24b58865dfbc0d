package dev.ringway.reference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** The native strategies. The JDK's {@link SplittableRandom} stands in for SplitMix64. */
public final class NativeReference {
  private NativeReference() {}

  /** Returns all names in rendezvous order. */
  public static List<String> ranking(List<Node> nodes, byte[] key) {
    return byName(nodes).stream()
        .sorted(
            comparingDouble(
                node -> {
                  long draw = mix(mix(xxh3(key)) ^ seed(node));
                  double u = ((double) (draw >>> 12) + 0.5) / Math.pow(2, 52);
                  return -StrictMath.log(u) / node.weight();
                }))
        .map(Node::name)
        .toList();
  }

  /** Returns all names as a walk round the ring first meets them. */
  public static List<String> walk(List<Node> nodes, byte[] key) {
    NaiveRing ring = points(nodes);
    List<String> met = new ArrayList<>(ring.points.tailMap(xxh3(key) & 0xFFFFFFFFL).values());
    met.addAll(ring.points.values());
    return met.stream().distinct().toList();
  }

  static Function<byte[], String> ring(List<Node> nodes) {
    NaiveRing ring = points(nodes);
    return key -> ring.owner(xxh3(key) & 0xFFFFFFFFL);
  }

  static Function<byte[], String> table(List<String> owners) {
    return key -> owners.get((int) Long.remainderUnsigned(xxh3(key), owners.size()));
  }

  /** Each node throws alone until it has hit every slot. */
  static List<String> darts(List<Node> nodes, int slots) {
    String[] owners = new String[slots];
    double[] earliest = new double[slots];
    for (Node node : byName(nodes)) {
      SplittableRandom random = new SplittableRandom(seed(node));
      double phase = (double) (random.nextLong() >>> 11) / Math.pow(2, 53);
      boolean[] hit = new boolean[slots];
      for (int k = 0, left = slots; left > 0; k++) {
        int slot = (int) ((random.nextLong() >>> 32) * slots / (1L << 32));
        double time = (k + phase) / node.weight();
        left -= hit[slot] ? 0 : 1;
        hit[slot] = true;
        if (owners[slot] == null || time < earliest[slot]) {
          owners[slot] = node.name();
          earliest[slot] = time;
        }
      }
    }
    return List.of(owners);
  }

  static List<String> maglev(List<Node> nodes, int slots) {
    record Turn(double time, Node node) {}
    List<Turn> turns = new ArrayList<>();
    for (Node node : byName(nodes)) {
      for (int k = 0; k < slots; k++) {
        turns.add(new Turn((k + 0.5) / node.weight(), node));
      }
    }
    turns.sort(comparingDouble(Turn::time));
    List<String> owners = new ArrayList<>(Collections.nCopies(slots, null));
    for (Turn turn : turns.subList(0, slots)) {
      SplittableRandom random = new SplittableRandom(seed(turn.node));
      long slot = Long.remainderUnsigned(random.nextLong(), slots);
      long stride = Long.remainderUnsigned(random.nextLong(), slots - 1) + 1;
      while (owners.get((int) slot) != null) {
        slot = (slot + stride) % slots;
      }
      owners.set((int) slot, turn.node.name());
    }
    return owners;
  }

  static int jump(byte[] key, int n) {
    SplittableRandom random = new SplittableRandom(xxh3(key));
    long first = random.nextLong();
    int levels = 32 - Integer.numberOfLeadingZeros(n - 1);
    int bits = (int) (first ^ (first >>> 32)) & ((1 << levels) - 1);
    for (; bits != 0; bits -= Integer.highestOneBit(bits)) {
      int q = Integer.highestOneBit(bits);
      int bucket = q + ((int) (Integer.bitCount(bits) % 2 == 0 ? first : first >>> 32) & (q - 1));
      long draw = 0;
      for (int half = 0; bucket >= n; half++) {
        draw = half % 2 == 0 ? random.nextLong() : draw >>> 32;
        bucket = (int) draw & (2 * q - 1);
      }
      if (bucket >= q) {
        return bucket;
      }
    }
    return 0;
  }

  static List<Node> byName(List<Node> nodes) {
    return nodes.stream()
        .sorted(comparing(node -> node.name().getBytes(UTF_8), Arrays::compareUnsigned))
        .toList();
  }

  private static NaiveRing points(List<Node> nodes) {
    NaiveRing ring = new NaiveRing();
    for (Node node : byName(nodes)) {
      for (int i = 0; i < Math.max(1, Math.round(160 * node.weight())); i++) {
        long position = xxh3((node.name() + "#" + i).getBytes(UTF_8)) & 0xFFFFFFFFL;
        ring.points.putIfAbsent(position, node.name());
      }
    }
    return ring;
  }

  private static long seed(Node node) {
    return xxh3(node.name().getBytes(UTF_8));
  }

  private static long mix(long value) {
    return new SplittableRandom(value - 0x9E3779B97F4A7C15L).nextLong();
  }

  private static long xxh3(byte[] bytes) {
    return Hashing.xxh3_64().hashBytesToLong(bytes);
  }
}
