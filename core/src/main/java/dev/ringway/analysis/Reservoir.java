package dev.ringway.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A uniform sample of a stream of keys, bounded in number and in bytes. Each key is kept with a
 * probability that starts at 1; whenever the sample outgrows a bound, the probability is halved and
 * a coin is tossed for each key kept so far.
 */
final class Reservoir implements Keys, Keys.Visitor {
  private static final long MAX_BYTES = 16 << 20;

  private final int capacity;
  private final Random random = new Random(0);
  private final List<byte[]> kept = new ArrayList<>();
  private double probability = 1;
  private long keptBytes;
  private long toSkip;

  Reservoir(int capacity) {
    this.capacity = capacity;
  }

  @Override
  public void visit(byte[] bytes, int offset, int length) {
    if (toSkip-- > 0) {
      return;
    }
    kept.add(Arrays.copyOfRange(bytes, offset, offset + length));
    keptBytes += length;
    while (kept.size() > capacity || (keptBytes > MAX_BYTES && kept.size() > 1)) {
      probability /= 2;
      kept.removeIf(key -> random.nextBoolean());
      keptBytes = kept.stream().mapToLong(key -> key.length).sum();
    }
    // The gap to the next key kept is geometric, so the keys between cost no random number.
    toSkip = (long) (StrictMath.log(1 - random.nextDouble()) / StrictMath.log1p(-probability));
  }

  @Override
  public void forEach(Visitor visitor) {
    kept.forEach(key -> visitor.visit(key, 0, key.length));
  }

  Basis basis() {
    return new Basis(probability == 1 ? Basis.Kind.KEYS : Basis.Kind.SAMPLED_KEYS, kept.size());
  }
}
