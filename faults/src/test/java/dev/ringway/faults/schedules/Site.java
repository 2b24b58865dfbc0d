package dev.ringway.faults.schedules;

import dev.ringway.Node;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.member.Backends;
import java.time.Duration;

/** A registry and three shards, on which schedules run one after another. */
interface Site {
  StoreOptions TIMING =
      StoreOptions.defaults().withLease(Duration.ofSeconds(1)).withTimeout(Duration.ofSeconds(10));

  Backends backends();

  /** Returns the first, second or third node, from 0. */
  Node node(int index);

  /** Returns the node at another address, where all its keys are too. */
  Node replicaOf(Node node);

  /** Says that the operator was told of success, and no longer has this address replicated. */
  void retire(Node former);
}
