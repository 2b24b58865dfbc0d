package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Outcome;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.Verification;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The course of a change that copies keys, and what can happen on the way. */
class CopyTest extends RedisCluster {
  @Test
  void aChangeCopiesSwitchesAndClearsAndListsItsSourceOnce() {
    create(20_000, node("a"));
    List<Step> steps = new ArrayList<>();
    ChangeOptions options =
        ChangeOptions.defaults()
            .withProgress(
                progress -> {
                  if (steps.isEmpty() || steps.get(steps.size() - 1) != progress.step()) {
                    steps.add(progress.step());
                  }
                });
    Node b = node("b");
    Outcome outcome = store.change(p -> p.with(b), options);
    assertThat(steps).containsExactly(Step.CHECK, Step.MOVE, Step.PREPARE, Step.MOVE, Step.FINISH);
    assertThat(outcome.movedKeys()).isEqualTo(Long.parseLong(run("b", "DBSIZE")) - 1);
    // Twenty or so pages of a thousand keys, and one or two as a sample.
    assertThat(run("a", "INFO commandstats")).containsPattern("cmdstat_scan:calls=2[0-4],");
    assertHoldsTheModel();
  }

  @Test
  void aDryRunCountsExactlyAndWritesNothing() {
    create(5000, node("a"));
    Node b = node("b");
    long counted =
        store.change(p -> p.with(b), ChangeOptions.defaults().withDryRun(true)).movedKeys();
    assertThat(run("b", "DBSIZE")).isEqualTo("0");
    assertThat(store.add(b).movedKeys()).isEqualTo(counted);
  }

  @Test
  void whatChangesAfterItWasCopiedIsCopiedAgain() {
    create(100, node("a"));
    moveAllTo(
        node("b"),
        () -> {
          store.put("key:1", bytes("changed"));
          store.delete("key:2");
          store.put("new", bytes("new"));
          run("a", "PEXPIREAT key:3 4102444800123");
          lua("a", "redis.call('SET', 'undeclared', 'by a script')");
        });
    model.putAll(Map.of("key:1", "changed", "new", "new", "undeclared", "by a script"));
    model.remove("key:2");
    assertThat(run("b", "PEXPIRETIME key:3")).isEqualTo("4102444800123");
    assertThat(run("a", "DBSIZE")).as("not even the marker is left").isEqualTo("0");
    assertHoldsTheModel();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void copiesAreSeenByNobodyAndAStoppedChangeDropsThem(boolean resume) {
    create(600, node("a"), node("b"));
    Thread caller = Thread.currentThread();
    ChangeOptions stopping =
        ChangeOptions.defaults()
            .withRate(1000)
            .withProgress(
                progress -> {
                  if (progress.movedKeys() > 150) {
                    caller.interrupt();
                  }
                });
    assertThatThrownBy(() -> store.change(p -> Strategy.ring().place(p.nodes()), stopping))
        .hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
    for (int i = 0; i < 300; i++) {
      store.delete("key:" + i);
      model.remove("key:" + i);
    }
    assertThat(Long.parseLong(run("a", "DBSIZE")) + Long.parseLong(run("b", "DBSIZE")))
        .as("keys, markers and copies")
        .isGreaterThan(302);
    assertThat(scanned()).isEqualTo(model);
    Verification midway = store.verify();
    assertThat(midway.strayKeys()).isZero();
    assertThat(midway.keys() + midway.pendingKeys()).isEqualTo(300);
    assertThat(resume ? store.resume() : store.abort()).isPresent();
    assertThat(store.placement().strategy().name()).isEqualTo(resume ? "ring" : "slots");
    assertHoldsTheModel();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChangeStoppedAfterItsSwitchShowsNoOldCopyAndGoesEitherWay(boolean resume) {
    create(600, node("a"));
    Node b = node("b");
    AtomicBoolean switched = new AtomicBoolean();
    ChangeOptions stopping =
        ChangeOptions.defaults()
            .withProgress(
                progress -> {
                  if (switched.getAndSet(progress.step() == Step.PREPARE) && !switched.get()) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThatThrownBy(() -> store.change(p -> p.with(b), stopping))
        .hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
    String moved = keyOn("b", store.placement());
    store.delete(moved);
    model.remove(moved);
    assertThat(run("a", "EXISTS " + moved)).isEqualTo("1");
    assertThat(scanned()).isEqualTo(model);
    assertThat(store.verify().strayKeys()).isZero();
    assertThat(resume ? store.resume() : store.abort()).isPresent();
    assertThat(store.placement().nodes()).hasSize(resume ? 2 : 1);
    assertHoldsTheModel();
  }

  @ParameterizedTest
  @ValueSource(strings = {"flush the target", "restart the target", "cut the source", "evict"})
  void aCopyThatMayHaveBeenSpoiledStartsAgain(String mishap) {
    create(3000, node("a"));
    moveAllTo(
        node("b", "--maxmemory-policy", "volatile-random"),
        () -> {
          switch (mishap) {
            case "flush the target" -> {
              Await.until("copies arrive", () -> !run("b", "DBSIZE").equals("1"));
              run("b", "FLUSHALL");
            }
            case "restart the target" -> servers.get("b").process().restart();
            case "cut the source" -> run("a", "CLIENT KILL TYPE normal");
            default -> {
              lua(
                  "b",
                  "for _, k in ipairs(redis.call('KEYS', 'key:*')) do redis.call('EXPIRE', k, 999) end");
              run("b", "CONFIG SET maxmemory 1");
              run("b", "CONFIG SET maxmemory 0");
            }
          }
          lua("a", "for i = 0, 1499 do redis.call('DEL', 'key:' .. i) end");
        });
    for (int i = 0; i < 1500; i++) {
      model.remove("key:" + i);
    }
    assertHoldsTheModel();
  }

  @Test
  void aSourceThatIsFlushedLeavesNoCopy() {
    create(3000, node("a"));
    moveAllTo(node("b"), () -> run("a", "FLUSHALL"));
    model.clear();
    assertHoldsTheModel();
  }

  @Test
  void aCopyThatTheRebalancerGaveUpDoesNotLandLater() {
    create(10, node("a"));
    node("b");
    try (Hop hop = Hop.before(servers.get("b").port())) {
      CompletableFuture<Void> held = hop.holdRequest("MSET");
      store.add(Node.of("b").withAddress("redis://127.0.0.1:" + hop.port() + "?timeout=1500"));
      assertThat(held).isDone();
      List.copyOf(model.keySet()).forEach(store::delete);
      model.clear();
      hop.heal();
      Await.pause(Duration.ofMillis(200));
      assertHoldsTheModel();
    }
  }

  @Test
  void aNewNodeThatDiesBeforeTheSwitchCostsNothingAndHoldsNoAbortUp() {
    create(900, node("a"));
    store.close();
    store = Store.open(location(), OPTIONS.withTimeout(Duration.ofSeconds(2)));
    assertThatThrownBy(() -> moveAllTo(node("b"), () -> servers.get("b").process().kill()))
        .hasMessageContainingAll("node 'b'", "resume or abort");
    assertThat(scanned()).isEqualTo(model);
    assertThat(store.abort().orElseThrow().warnings())
        .singleElement()
        .asString()
        .contains("stale copies");
    assertHoldsTheModel();
  }

  @Test
  void aTargetThatFillsUpEndsTheChangeBeforeItEvictsAnything() {
    create(100, node("a"));
    Node b = node("b", "--maxmemory", "8mb", "--maxmemory-policy", "allkeys-lru");
    Runnable grow =
        () ->
            lua(
                "a",
                "for i = 1, 20000 do redis.call('SET', 'more' .. i, string.rep('x', 1000)) end");
    assertThatThrownBy(() -> moveAllTo(b, grow))
        .hasMessageContainingAll("too little memory", "nothing was changed");
    assertThat(run("b", "INFO stats")).contains("evicted_keys:0");
    assertThat(run("b", "DBSIZE")).isEqualTo("0");
    assertThat(store.verify().keys()).isEqualTo(20_100);
  }

  @Test
  void aSwitchWhoseRebalancerIsStuckIsTakenBack() {
    create(100, node("a"));
    Node b = node("b");
    AtomicBoolean stuck = new AtomicBoolean();
    store.change(
        p -> p.withNodes(List.of(b)),
        ChangeOptions.defaults()
            .withProgress(
                progress -> {
                  if (progress.step() == Step.PREPARE && !stuck.getAndSet(true)) {
                    store.put("key:1", bytes("meanwhile"));
                  }
                }));
    model.put("key:1", "meanwhile");
    assertHoldsTheModel();
  }

  @Test
  void aNewNodeGetsTheLibrariesAndNotificationsOfTheOthers() {
    create(10, node("a", "--notify-keyspace-events", "Egx"));
    servers
        .get("a")
        .cli(
            "FUNCTION",
            "LOAD",
            "#!lua name=lib\nredis.register_function('seven', function() return 7 end)");
    assertThat(store.add(node("b")).warnings()).isEmpty();
    assertThat(run("b", "FCALL seven 0")).isEqualTo("7");
    assertThat(run("b", "CONFIG GET notify-keyspace-events")).contains("gxE");
    assertThat(store.add(node("c", "--rename-command", "FUNCTION", "")).warnings())
        .singleElement()
        .asString()
        .contains("refuses FUNCTION LOAD");
  }
}
