package dev.ringway.proxy.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.Node;
import dev.ringway.proxy.metrics.HotKeys;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Passes some of a lane's keys on to {@link HotKeys}: all when it is quiet, and 1,000 a second at
 * most.
 */
public final class KeySampler {
  private static final int SAMPLES_PER_TICK = 50;

  private final HotKeys hotKeys;

  /** How many keys a sample stands for, on average. */
  private int stride = 1;

  private int toSkip;
  private int samples;
  private long keys;

  public KeySampler(HotKeys hotKeys) {
    this.hotKeys = hotKeys;
  }

  /** Notes a use of a key, given the index of its owner among the nodes. */
  public void offer(List<Node> nodes, byte[] bytes, int offset, int length, int owner) {
    if (--toSkip < 0) {
      String key = new String(bytes, offset, Math.min(length, HotKeys.MAX_KEY_BYTES), ISO_8859_1);
      hotKeys.add(key, nodes.get(owner).name(), stride);
      keys += stride;
      if (++samples % SAMPLES_PER_TICK == 0) {
        stride = Math.min(1 << 16, 2 * stride);
      }
      // At random, or a client that repeats a pattern would always be caught at the same key.
      toSkip = ThreadLocalRandom.current().nextInt(2 * stride - 1);
    }
  }

  /** Call it twenty times a second. */
  public void tick() {
    stride = (int) Math.max(1, Math.min(1 << 16, 2 * keys / SAMPLES_PER_TICK));
    toSkip = Math.min(toSkip, 2 * stride - 2);
    samples = 0;
    keys = 0;
    hotKeys.fade();
  }
}
