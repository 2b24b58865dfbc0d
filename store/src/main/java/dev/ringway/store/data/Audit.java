package dev.ringway.store.data;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Replication;
import dev.ringway.store.Status;
import dev.ringway.store.Status.NodeKeys;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.Stray;
import dev.ringway.store.Verification;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Phase;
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

/**
 * One look at what the shards hold, under the latest state. It holds no change up, so a shard may
 * leave while it is being read: a failure counts only if the state has stayed as it was.
 */
public final class Audit {
  /** Each look after the first follows a change of state, and one change has about six. */
  private static final int STATUS_LOOKS = 10;

  private static final int VERIFY_LOOKS = 3;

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
    return status(STATUS_LOOKS);
  }

  public Map<String, Replication> replication() {
    Map<String, Replication> found = new ConcurrentHashMap<>();
    member
        .workers()
        .forEach(
            state.nodes().values(),
            node -> {
              try {
                member
                    .shards()
                    .of(state, node)
                    .replication()
                    .ifPresent(r -> found.put(node.name(), r));
              } catch (StoreException e) {
                // The status says what is wrong with it.
              }
            });
    return Map.copyOf(found);
  }

  public Verification verify(Consumer<Stray> strays) {
    return verify(strays, VERIFY_LOOKS);
  }

  public long dropStrays(Consumer<Stray> dropped) {
    if (state.change() != null) {
      boolean running = state.running().runsIn(member.registry().members().keySet());
      if (!running && !unchanged()) {
        return new Audit(member).dropStrays(dropped);
      }
      throw new StoreException(
          running
              ? "a change is running: wait for it to end before dropping strays"
              : "a change is unfinished: resume or abort it before dropping strays");
    }
    try {
      state.holders().forEach(node -> sort(node, page -> drop(node, page, dropped)));
    } catch (StoreException e) {
      throw unchanged() ? e : overtaken();
    }
    return strayKeys;
  }

  private Status status(int looks) {
    Set<String> members = member.registry().members().keySet();
    Map<Node, NodeKeys> counts = new ConcurrentHashMap<>();
    List<Node> nodes = List.copyOf(state.nodes().values());
    member
        .workers()
        .forEach(nodes, node -> counts.put(node, count(node, () -> writable(node).count())));
    Optional<Status.Change> change =
        Optional.ofNullable(state.change())
            .map(c -> new Status.Change(c.step(), c.target(), c.aborting(), c.runsIn(members)))
            .or(this::owedFence);
    List<NodeKeys> held = nodes.stream().map(counts::get).toList();
    // A runner that has finished and gone looks like one that died.
    boolean alarming =
        change.filter(c -> !c.running()).isPresent()
            || held.stream().anyMatch(node -> node.problem().isPresent());
    if (alarming && !unchanged() && looks > 1) {
      return new Audit(member).status(looks - 1);
    }
    return new Status(state.epoch(), state.placement(), change, excused(held), members.size());
  }

  /** A change of address is unfinished until its fence is up, which every member sees to. */
  private Optional<Status.Change> owedFence() {
    return state.unfenced().isEmpty()
        ? Optional.empty()
        : Optional.of(new Status.Change(Step.FINISH, state.placement(), false, false));
  }

  private Verification verify(Consumer<Stray> strays, int looks) {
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
    boolean unchanged = unchanged();
    // Starting again would tell the listener of the same strays twice.
    if (!unchanged && member.state().change() == null && strayKeys == 0 && looks > 1) {
      return new Audit(member).verify(strays, looks - 1);
    }
    return new Verification(
        excused(nodes),
        strayKeys,
        pendingKeys,
        unchanged && state.change() == null && state.unfenced().isEmpty());
  }

  private void drop(Node node, List<Stray> page, Consumer<Stray> dropped) {
    List<byte[]> keys = page.stream().map(Stray::key).toList();
    member.inView(
        view -> {
          // Under a later placement, these very keys could be at home here.
          if (view.epoch() != state.epoch()) {
            throw overtaken();
          }
          return view.shard(node).delete(view.epoch(), keys);
        });
    report(page, dropped);
  }

  private static StoreException overtaken() {
    return new StoreException("a change began while strays were being dropped");
  }

  /** Counts a failed shard as empty if the cluster has let go of it since this look began. */
  private List<NodeKeys> excused(List<NodeKeys> nodes) {
    return nodes.stream()
        .map(held -> held.problem().isPresent() && hasLeft(held.node()) ? empty(held.node()) : held)
        .toList();
  }

  private boolean hasLeft(Node node) {
    ClusterState latest = member.state();
    Node located = member.shards().context(state, node).node();
    return latest.holders().stream()
        .noneMatch(holder -> member.shards().context(latest, holder).node().equals(located));
  }

  private static NodeKeys empty(Node node) {
    return new NodeKeys(node, OptionalLong.of(0), Optional.empty());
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
    Placement goal = state.copying() ? state.running().target() : state.routing();
    Placement origin = state.at(Phase.CLEAR) ? state.placement() : state.settled();
    long owned = 0;
    Shard.Cursor cursor = null;
    do {
      Shard.Page<byte[]> page = shard.keys(cursor);
      List<Stray> found = new ArrayList<>();
      for (byte[] key : page.items()) {
        boolean due = goal.locate(key).name().equals(node.name());
        boolean wasHere =
            state.change() == null ? due : origin.locate(key).name().equals(node.name());
        // A copy that is ahead of the switch, or left behind by it, counts for nothing.
        if (due && (wasHere || !state.copying())) {
          owned++;
        } else if (wasHere && !state.at(Phase.CLEAR)) {
          pendingKeys++;
        } else if (!due && !wasHere) {
          found.add(new Found(key, node.name(), state.routing().locate(key).name()));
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

  private Shard writable(Node node) {
    Shard shard = intact(node);
    shard.requireWritable();
    return shard;
  }

  private NodeKeys count(Node node, LongSupplier counter) {
    if (state.holders().stream().noneMatch(holder -> holder.name().equals(node.name()))) {
      return empty(node);
    }
    try {
      return new NodeKeys(node, OptionalLong.of(counter.getAsLong()), Optional.empty());
    } catch (StoreException e) {
      return new NodeKeys(node, OptionalLong.empty(), Optional.of(String.valueOf(e.getMessage())));
    }
  }
}
