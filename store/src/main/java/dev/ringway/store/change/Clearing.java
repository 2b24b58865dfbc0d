package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Shard;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * The clear phase: drops from each sender the keys that it no longer owns. After a switch those are
 * the old copies, and in an abort the new ones.
 */
final class Clearing {
  private final Member member;
  private final ClusterState state;
  private final Run run;
  private final Map<String, KeyLog> logs;
  private final Set<String> abandoned = ConcurrentHashMap.newKeySet();

  /** A sender that has no log is listed. */
  Clearing(Member member, ClusterState state, Run run, Map<String, KeyLog> logs) {
    this.member = member;
    this.state = state;
    this.run = run;
    this.logs = logs;
  }

  /** Lists a shard, and drops the chosen keys. */
  static void dropListed(Shard shard, long epoch, Predicate<byte[]> chosen, Runnable checkpoint) {
    Shard.Cursor cursor = null;
    do {
      checkpoint.run();
      Shard.Page<byte[]> page = shard.keys(cursor);
      List<byte[]> keys = page.items().stream().filter(chosen).toList();
      if (!keys.isEmpty() || page.next() == null) {
        shard.drop(epoch, keys);
      }
      cursor = page.next();
    } while (cursor != null);
  }

  /** Returns the nodes that count as gone from now on: the discarded, and leavers that are down. */
  Set<String> all() {
    new Fence(member).awaitMembers(state);
    member.workers().forEach(run.trade(state).senders(), this::clear);
    Set<String> gone = new HashSet<>(state.running().discarded());
    gone.addAll(abandoned);
    return gone;
  }

  private void clear(Node node) {
    Patience patience = new Patience(member, run);
    try {
      patience.persist(() -> pass(node));
    } catch (StoreException e) {
      if (overtaken()) {
        return;
      }
      // No member uses a leaving node any more, so it must not keep the change from ending.
      if (run.stopping() || state.running().target().node(node.name()).isPresent()) {
        throw e;
      }
      abandoned.add(node.name());
      run.warn(
          "a node that has left keeps stale copies, so empty it before reuse: " + e.getMessage());
    }
  }

  private void pass(Node node) {
    if (overtaken()) {
      return;
    }
    Shard shard = member.shards().of(state, node);
    shard.fence(state.epoch());
    // A log serves once: after a failure the server may have come back with other keys.
    try (KeyLog log = logs.remove(node.name())) {
      if (log != null
          && log.replay(
              keys -> {
                run.checkpoint();
                shard.drop(state.epoch(), keys);
              })) {
        return;
      }
    }
    Predicate<byte[]> left = Trade.leaving(node, state.placement(), state.running().target());
    dropListed(shard, state.epoch(), left, run::checkpoint);
  }

  /** Under a later state this phase cannot be recorded as done, and starts over if need be. */
  private boolean overtaken() {
    return member.state().epoch() != state.epoch();
  }
}
