package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Keys;
import dev.ringway.store.spi.Shard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a change means for one shard, found by listing its keys. */
final class Survey {
  /** Serializing a key of this size blocks a Redis server for tens of milliseconds. */
  static final long BIG_KEY_BYTES = 8 << 20;

  private static final int EXAMPLES = 10;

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

  static Survey of(ClusterState state, Node node, Shards shards, Run run) {
    Shard shard = shards.of(state, node);
    Placement before = state.placement();
    Placement after = state.running().target();
    Survey survey = new Survey();
    Shard.Cursor cursor = null;
    do {
      run.checkpoint();
      Shard.Page<byte[]> page = shard.keys(cursor);
      List<byte[]> leaving = new ArrayList<>();
      for (byte[] key : page.items()) {
        boolean owned = before.locate(key).name().equals(node.name());
        boolean willOwn = after.locate(key).name().equals(node.name());
        if (owned && !willOwn) {
          leaving.add(key);
        } else if (willOwn && !owned && survey.surfacing++ < EXAMPLES) {
          survey.surfacingExamples.add(Keys.display(key));
        }
      }
      leaving.stream()
          .collect(Collectors.groupingBy(after::locate))
          .forEach((owner, keys) -> shard.requireFit(shards.of(state, owner), keys));
      survey.add(leaving, shard.sizes(leaving), after);
      cursor = page.next();
    } while (cursor != null);
    return survey;
  }

  private void add(List<byte[]> keys, long[] sizes, Placement after) {
    leaving += keys.size();
    for (int i = 0; i < sizes.length; i++) {
      bytes.merge(after.locate(keys.get(i)).name(), sizes[i], Long::sum);
      if (sizes[i] >= BIG_KEY_BYTES && big++ < EXAMPLES) {
        bigExamples.add("'%s' (%d MiB)".formatted(Keys.display(keys.get(i)), sizes[i] >> 20));
      }
    }
  }
}
