package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.Hop.Way;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Messages that arrive late or never, on their way to the shards and to ZooKeeper. */
final class NetworkFaults {
  /** Only a write of the cluster's state has this in it. */
  private static final String STATE = "\"placement\"";

  private NetworkFaults() {}

  /** Members give up on requests to a source, which arrive during the change or after it. */
  static void lateRequests(Rig rig) {
    Placement target = rig.nextPlacement();
    Hop hop = rig.host(rig.anyFlow(target).from()).hop();
    hop.holdExisting(Way.REQUESTS);
    Await.pause(Rig.PAST_THE_TIMEOUT);
    rig.changeWith(target, rig.random.nextBoolean() ? hop::heal : () -> {});
    deliver(hop);
    rig.assertNoKeyIsAstray();
  }

  /** A proxy gives up on an increment, which arrives when its counter has moved. */
  static void lateIncrement(Rig rig, Placement target) {
    Placement now = rig.store.placement();
    String counter =
        IntStream.range(0, ProxyClients.COUNTERS)
            .mapToObj(ProxyClients::counter)
            .filter(key -> !now.locate(key).name().equals(target.locate(key).name()))
            .findFirst()
            .orElseThrow();
    Hop hop = rig.host(now.locate(counter).name()).hop();
    CompletableFuture<?> held = hop.holdRequest(counter + "\r\n");
    Await.until("an increment is held", held::isDone);
    Await.pause(Rig.PAST_THE_TIMEOUT);
    rig.changeWith(target, () -> {});
    deliver(hop);
    rig.assertNoKeyIsAstray();
  }

  /** What a rebalancer sent to a target before it died arrives a whole change later. */
  static void lateCopies(Rig rig) {
    Placement target = rig.nextPlacement();
    Hop hop = rig.host(rig.anyFlow(target).to()).hop();
    try (Child rebalancer = rig.rebalancer(Moment.MOVE, target).ready()) {
      hop.holdExisting(Way.REQUESTS);
      rebalancer.proceed();
      Await.pause(Duration.ofMillis(500));
    }
    rig.complete(rig.random.nextBoolean());
    rig.changeWith(rig.nextPlacement(), rig.random.nextBoolean() ? hop::heal : () -> {});
    deliver(hop);
    rig.assertNoKeyIsAstray();
  }

  static void lateReplies(Rig rig) {
    Placement target = rig.nextPlacement();
    Hop hop = hopOfEitherEnd(rig, target);
    Duration length = rig.random.nextBoolean() ? Rig.PAST_THE_TIMEOUT : Rig.PAST_THE_LEASE;
    rig.outage(target, length, () -> hop.holdExisting(Way.REPLIES), hop::heal);
  }

  static void lostReplies(Rig rig) {
    Placement target = rig.nextPlacement();
    Hop hop = hopOfEitherEnd(rig, target);
    rig.outage(target, Rig.PAST_THE_TIMEOUT, hop::dropReplies, hop::heal);
  }

  /** For two seconds, connections to shards and to ZooKeeper keep breaking. */
  static void resets(Rig rig) {
    rig.outage(
        rig.nextPlacement(),
        Duration.ZERO,
        () -> {},
        () -> {
          for (int i = 0; i < 20; i++) {
            (i % 10 == 5 ? rig.registryHop : rig.any(rig.hosts).hop()).reset();
            Await.pause(Duration.ofMillis(100));
          }
        });
  }

  static void partitionShard(Rig rig) {
    Placement target = rig.nextPlacement();
    Hop hop = hopOfEitherEnd(rig, target);
    rig.outage(target, Rig.PAST_THE_TIMEOUT, hop::partition, hop::heal);
  }

  /** A member that still reaches the shards hears nothing of two whole changes. */
  static void partitionMember(Rig rig) {
    Hop hop = rig.anyMembersRegistryHop();
    hop.partition();
    rig.changeWith(rig.nextPlacement(), () -> {});
    rig.changeWith(rig.nextPlacement(), () -> {});
    deliver(hop);
  }

  static void lateRegistryWrite(Rig rig) {
    Hop hop = rig.registryHop;
    strikeOnce(rig, () -> hop.holdRequest(STATE));
  }

  static void lostRegistryReply(Rig rig) {
    Hop hop = rig.registryHop;
    strikeOnce(rig, () -> hop.dropReplyTo(STATE));
  }

  /** The reply to the write of a node's new address is lost, and the operator tries again. */
  static void newAddress(Rig rig) {
    Placement now = rig.store.placement();
    Placement target = withAnotherAddress(rig, now, rig.any(now.nodes()));
    CompletableFuture<?> healed = healAfter(rig, rig.registryHop.dropReplyTo(STATE));
    Rig.persist("the address is changed", () -> rig.store.change(old -> target, Rig.PACE));
    Await.until("the fault has passed", healed::isDone);
    assertThat(rig.store.placement().nodes()).isEqualTo(target.nodes());
    rig.assertNoKeyIsAstray();
  }

  static void newAddressDuringAMove(Rig rig) {
    Placement target = rig.nextPlacement();
    Node node = rig.any(target.nodes());
    Placement readdressed = withAnotherAddress(rig, target, node);
    try (Child rebalancer = rig.rebalancer(Moment.MOVE, target).ready()) {
      Rig.persist("the address is changed", () -> rig.store.change(old -> readdressed, Rig.PACE));
      rebalancer.proceed();
      assertThat(rebalancer.line()).matches("done|stopped.*");
    }
    rig.complete(false);
    assertThat(rig.store.placement().nodes()).isEqualTo(readdressed.nodes());
  }

  /** Strikes the first write of the state that follows the start of the move. */
  private static void strikeOnce(Rig rig, Supplier<CompletableFuture<?>> trap) {
    CompletableFuture<CompletableFuture<?>> set = new CompletableFuture<>();
    CompletableFuture<?> healed = healAfter(rig, set.thenCompose(sprung -> sprung));
    rig.changeWith(rig.nextPlacement(), () -> set.complete(trap.get()));
    Await.until("the fault has passed", healed::isDone);
  }

  private static CompletableFuture<?> healAfter(Rig rig, CompletableFuture<?> sprung) {
    return sprung.thenRunAsync(
        () -> {
          Await.pause(Rig.PAST_THE_LEASE);
          rig.registryHop.heal();
        });
  }

  private static Placement withAnotherAddress(Rig rig, Placement placement, Node node) {
    Node moved = rig.host(node.name()).moved(node);
    return placement.withNodes(
        placement.nodes().stream().map(each -> each.equals(node) ? moved : each).toList());
  }

  private static Hop hopOfEitherEnd(Rig rig, Placement target) {
    Movement.Flow flow = rig.anyFlow(target);
    return rig.host(rig.random.nextBoolean() ? flow.from() : flow.to()).hop();
  }

  private static void deliver(Hop hop) {
    hop.heal();
    Await.until("all that was held has been passed on", () -> hop.heldBytes() == 0);
    Await.pause(Duration.ofMillis(300));
  }
}
