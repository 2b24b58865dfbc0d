package dev.ringway.store.data;

import dev.ringway.Node;
import dev.ringway.store.Status;
import dev.ringway.store.Status.NodeKeys;
import dev.ringway.store.StoreException;
import dev.ringway.store.Stray;
import dev.ringway.store.Verification;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** One look at what the shards hold, under the latest state. */
public final class Audit {
  @SuppressWarnings("ArrayRecordComponent")
  private record Found(byte[] key, String node, String owner) implements Stray {}

  private final Member member;
  private final ClusterState state;
  private long strayKeys;
  private long pendingKeys;

  public Audit(Member member) {
    this.member = member;
    this.state = member.refresh();
  }

  public Status status() {
    Set<String> members = member.registry().members().keySet();
    Map<Node, NodeKeys> counts = new ConcurrentHashMap<>();
    List<Node> nodes = List.copyOf(state.nodes().values());
    member
        .workers()
        .forEach(nodes, node -> counts.put(node, count(node, () -> intact(node).count())));
    return new Status(
        state.epoch(),
        state.placement(),
        Optional.ofNullable(state.change())
            .map(c -> new Status.Change(c.step(), c.target(), c.aborting(), c.runsIn(members))),
        nodes.stream().map(counts::get).toList(),
        members.size());
  }

  public Verification verify(Consumer<Stray> strays) {
    List<NodeKeys> nodes = new ArrayList<>();
    for (Node node : state.holders()) {
      nodes.add(
          count(
              node,
              () -> {
                intact(node).checkIntegrity();
                return sort(
                    node,
                    page -> {
                      // Keys that a later change has moved only look like strays.
                      if (unchanged()) {
                        report(page, strays);
                      }
                    });
              }));
    }
    boolean stable = state.change() == null && unchanged();
    return new Verification(nodes, strayKeys, pendingKeys, stable);
  }

  public long dropStrays(Consumer<Stray> dropped) {
    if (state.change() != null) {
      throw new StoreException("a change is unfinished: resume or abort it before dropping strays");
    }
    for (Node node : state.holders()) {
      sort(
          node,
          page -> {
            List<byte[]> keys = page.stream().map(Stray::key).toList();
            member.inView(
                view -> {
                  // Under a later placement, these very keys could be at home here.
                  if (view.epoch() != state.epoch()) {
                    throw new StoreException("a change began while strays were being dropped");
                  }
                  return view.shard(node).delete(view.epoch(), keys);
                });
            report(page, dropped);
          });
    }
    return strayKeys;
  }

  private boolean unchanged() {
    return member.refresh().epoch() == state.epoch();
  }

  private void report(List<Stray> page, Consumer<Stray> listener) {
    strayKeys += page.size();
    page.forEach(listener);
  }

  /** Lists a node's keys, passes the strays on in batches, and returns how many keys it owns. */
  private long sort(Node node, Consumer<List<Stray>> strays) {
    Shard shard = member.shards().of(state, node);
    long owned = 0;
    Shard.Cursor cursor = null;
    do {
      Shard.Page<byte[]> page = shard.keys(cursor);
      List<Stray> found = new ArrayList<>();
      for (byte[] key : page.items()) {
        String owner = state.routing().locate(key).name();
        if (owner.equals(node.name())) {
          owned++;
        } else if (state.settled().locate(key).name().equals(node.name())) {
          pendingKeys++;
        } else {
          found.add(new Found(key, node.name(), owner));
        }
      }
      if (!found.isEmpty()) {
        strays.accept(found);
      }
      cursor = page.next();
    } while (cursor != null);
    return owned;
  }

  /** Returns a node's shard, having made sure that it is there and is that node's. */
  private Shard intact(Node node) {
    Shard shard = member.shards().of(state, node);
    shard.requireIntact();
    return shard;
  }

  private NodeKeys count(Node node, LongSupplier counter) {
    if (state.holders().stream().noneMatch(holder -> holder.name().equals(node.name()))) {
      return new NodeKeys(node, OptionalLong.of(0), Optional.empty());
    }
    try {
      return new NodeKeys(node, OptionalLong.of(counter.getAsLong()), Optional.empty());
    } catch (StoreException e) {
      return new NodeKeys(node, OptionalLong.empty(), Optional.of(String.valueOf(e.getMessage())));
    }
  }
}
