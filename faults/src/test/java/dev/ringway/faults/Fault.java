package dev.ringway.faults;

import java.util.function.Consumer;

/** Each makes a change with something going wrong, and leaves the cluster stable. */
@SuppressWarnings("ImmutableEnumChecker")
enum Fault {
  KILL_REBALANCER_IN_CHECK(rig -> ProcessFaults.killRebalancer(rig, Moment.CHECK)),
  KILL_REBALANCER_IN_PREPARE(rig -> ProcessFaults.killRebalancer(rig, Moment.PREPARE)),
  KILL_REBALANCER_IN_MOVE(rig -> ProcessFaults.killRebalancer(rig, Moment.MOVE)),
  KILL_REBALANCER_WHEN_REROUTED(rig -> ProcessFaults.killRebalancer(rig, Moment.REROUTED)),
  KILL_REBALANCER_IN_FINISH(rig -> ProcessFaults.killRebalancer(rig, Moment.FINISH)),
  KILL_MEMBER(rig -> rig.changeWith(rig.nextPlacement(), rig::replaceAMember)),
  ABORT_HALFWAY(ProcessFaults::abortHalfway),
  TWO_OPERATORS(ProcessFaults::twoOperators),
  SCAN_DURING_A_MOVE(ProcessFaults::scan),
  LONG_KEYS(DataFaults::longKeys),
  LARGE_VALUES(DataFaults::largeValues),
  FREEZE_MEMBER(ProcessFaults::freezeMember),
  FREEZE_REBALANCER(ProcessFaults::freezeRebalancer),
  FREEZE_TARGET(ProcessFaults::freezeTarget),
  RESTART_SHARD(ProcessFaults::restartShard),
  RESTART_ZOOKEEPER(ProcessFaults::restartZooKeeper),
  LATE_REQUESTS(NetworkFaults::lateRequests),
  LATE_COPIES(NetworkFaults::lateCopies),
  LATE_REPLIES(NetworkFaults::lateReplies),
  LOST_REPLIES(NetworkFaults::lostReplies),
  RESETS(NetworkFaults::resets),
  PARTITION_SHARD(NetworkFaults::partitionShard),
  PARTITION_MEMBER(NetworkFaults::partitionMember),
  LATE_REGISTRY_WRITE(NetworkFaults::lateRegistryWrite),
  LOST_REGISTRY_REPLY(NetworkFaults::lostRegistryReply),
  NEW_ADDRESS(NetworkFaults::newAddress),
  NEW_ADDRESS_DURING_A_MOVE(NetworkFaults::newAddressDuringAMove),
  EVICT_MARKERS(DataFaults::evictMarkers);

  private final Consumer<Rig> script;

  Fault(Consumer<Rig> script) {
    this.script = script;
  }

  void inject(Rig rig) {
    script.accept(rig);
  }

  /**
   * Embedded shards have no server, and a frozen process may hold an SQLite file's lock. A cache
   * need not keep what a fault would look for.
   */
  boolean appliesTo(Backend backend) {
    return switch (this) {
      case EVICT_MARKERS -> backend.isRedis();
      case SCAN_DURING_A_MOVE, LONG_KEYS, LARGE_VALUES -> backend != Backend.REDIS_CACHE;
      default -> backend != Backend.EMBEDDED || compareTo(FREEZE_MEMBER) < 0;
    };
  }
}
