package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.text.KeyText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What a change means for one shard, found by listing its keys or estimated from the first. */
final class Survey {
  /** Serializing a key of this size blocks a Redis server for tens of milliseconds. */
  static final long BIG_KEY_BYTES = 8 << 20;

  private static final int EXAMPLES = 10;
  private static final int SAMPLE_KEYS = 900;

  /** How much of a shard is looked at. */
  enum Depth {
    /** The first keys stand for all. */
    SAMPLE,
    /** All keys are listed, and the first stand for the size of all. */
    NAMES,
    SIZES
  }

  /** How many keys leave. */
  long leaving;

  /** The memory that leaves, by receiver. */
  final Map<String, Long> bytes = new HashMap<>();

  /** How many keys lie here unseen, but would be this node's after the change. */
  long surfacing;

  final List<String> surfacingExamples = new ArrayList<>();
  long big;
  final List<String> bigExamples = new ArrayList<>();

  private Survey() {}

  static Survey of(ClusterState state, Node node, Shards shards, Depth depth, Run run) {
    Shard shard = shards.of(state, node);
    Placement after = state.running().target();
    Predicate<byte[]> leaves = Trade.leaving(node, state.placement(), after);
    Predicate<byte[]> surfaces = Trade.leaving(node, after, state.placement());
    Survey survey = new Survey();
    long listed = 0;
    long measured = 0;
    Shard.Cursor cursor = null;
    do {
      run.checkpoint();
      Shard.Page<byte[]> page = shard.keys(cursor);
      List<byte[]> leaving = new ArrayList<>();
      for (byte[] key : page.items()) {
        if (leaves.test(key)) {
          leaving.add(key);
        } else if (surfaces.test(key) && survey.surfacing++ < EXAMPLES) {
          survey.surfacingExamples.add(KeyText.of(key));
        }
      }
      survey.leaving += leaving.size();
      listed += page.items().size();
      if (depth == Depth.SIZES || measured < SAMPLE_KEYS) {
        measured = listed;
        leaving.stream()
            .collect(Collectors.groupingBy(after::locate))
            .forEach((owner, keys) -> shard.requireFit(shards.of(state, owner), keys));
        survey.measure(leaving, shard.sizes(leaving), after);
      }
      cursor = page.next();
    } while (cursor != null && (depth != Depth.SAMPLE || listed < SAMPLE_KEYS));
    long all = cursor == null ? listed : Math.max(listed, shard.count());
    survey.scale((double) all / Math.max(1, listed), (double) all / Math.max(1, measured));
    return survey;
  }

  private void measure(List<byte[]> keys, long[] sizes, Placement after) {
    for (int i = 0; i < sizes.length; i++) {
      bytes.merge(after.locate(keys.get(i)).name(), sizes[i], Long::sum);
      if (sizes[i] >= BIG_KEY_BYTES && big++ < EXAMPLES) {
        bigExamples.add("'%s' (%d MiB)".formatted(KeyText.of(keys.get(i)), sizes[i] >> 20));
      }
    }
  }

  private void scale(double keys, double sizes) {
    leaving = Math.round(leaving * keys);
    bytes.replaceAll((receiver, size) -> Math.round(size * sizes));
  }
}
