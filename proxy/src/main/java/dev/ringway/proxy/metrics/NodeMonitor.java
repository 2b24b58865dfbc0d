package dev.ringway.proxy.metrics;

import dev.ringway.Node;
import dev.ringway.store.Replication;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Shard;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Asks every node of a cluster, once a second, what no connection of the proxy shows. */
@SuppressWarnings("FutureReturnValueIgnored")
final class NodeMonitor implements AutoCloseable {
  /**
   * What a node last said.
   *
   * @param keys how many it holds, copies included, or -1 if it did not say
   */
  record Report(boolean writable, Optional<Replication> replication, long keys) {}

  private final Member member;
  private final Map<String, Report> reports = new ConcurrentHashMap<>();
  private final Set<String> asking = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "ringway-proxy-monitor");
            thread.setDaemon(true);
            return thread;
          });

  NodeMonitor(Member member) {
    this.member = member;
  }

  void start() {
    timer.scheduleWithFixedDelay(this::askAll, 0, 1, TimeUnit.SECONDS);
  }

  Map<String, Report> reports() {
    return reports;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void askAll() {
    ClusterState state = member.state();
    reports.keySet().retainAll(state.nodes().keySet());
    for (Node node : state.nodes().values()) {
      if (asking.add(node.name())) {
        CompletableFuture.runAsync(
                () -> reports.put(node.name(), ask(member.shards().of(state, node))),
                member.workers())
            .whenComplete((done, failure) -> asking.remove(node.name()));
      }
    }
  }

  private static Report ask(Shard shard) {
    Optional<Replication> replication = Optional.empty();
    long keys = -1;
    try {
      replication = shard.replication();
      keys = shard.count();
      shard.requireWritable();
      return new Report(true, replication, keys);
    } catch (StoreException e) {
      return new Report(false, replication, keys);
    }
  }
}
