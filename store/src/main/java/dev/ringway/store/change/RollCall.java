package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.Replication;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Remembers, for one run, how many replicas each trading primary has had online. One that has gone
 * missing may have been promoted, while the address still leads to the old primary, perhaps back
 * from a restart without its keys. Only the run's own memory can tell that from a server that never
 * had a replica.
 */
final class RollCall {
  private record Roll(String server, long online) {}

  private final Member member;
  private final Run run;
  private final Map<String, Roll> rolls = new ConcurrentHashMap<>();

  RollCall(Member member, Run run) {
    this.member = member;
    this.run = run;
  }

  /** Asks every trading node, and throws if a primary has fewer replicas than it had. */
  void take(ClusterState state) {
    ask(state, run.trade(state).nodes());
  }

  /**
   * Does the same for the nodes that had replicas, which is quick enough for a switch. Returns
   * false if one of them has another primary now.
   */
  boolean repeat(ClusterState state) {
    return ask(state, run.trade(state).nodes().stream().filter(this::hadReplicas).toList());
  }

  private boolean hadReplicas(Node node) {
    Roll roll = rolls.get(node.name());
    return roll != null && roll.online() > 0;
  }

  private boolean ask(ClusterState state, List<Node> nodes) {
    AtomicBoolean unchanged = new AtomicBoolean(true);
    member
        .workers()
        .forEach(
            nodes,
            node -> {
              if (member
                  .shards()
                  .of(state, node)
                  .replication()
                  .filter(now -> !note(node, now))
                  .isPresent()) {
                unchanged.set(false);
              }
            });
    return unchanged.get();
  }

  /** Returns whether the node's primary is the one that it was. */
  private boolean note(Node node, Replication now) {
    long online = now.replicas().stream().filter(Replication.Replica::online).count();
    Roll before = rolls.get(node.name());
    boolean same = before != null && before.server().equals(now.server());
    if (before != null && same && online < before.online()) {
      throw new StoreException(
          ("node '%s' has only %d of %d replicas left. If one was promoted, first make the node's"
                  + " address lead to it, or keys will be lost")
              .formatted(node.name(), online, before.online()));
    }
    rolls.put(node.name(), new Roll(now.server(), online));
    return same;
  }
}
