package dev.ringway.store;

import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Placement;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Interception;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A reader has just learnt the state when node a leaves, and its file is deleted. */
class ReadingDuringAChangeTest {
  private static final StoreOptions BRISK =
      StoreOptions.defaults().withLease(Duration.ofMillis(200));

  @TempDir Path folder;
  private Store operator;
  private Placement before;
  private Map<String, String> model;

  @BeforeEach
  void create() {
    Store.create(folder.toString(), nodes("a", "b", "c")).close();
    operator = Store.open(folder.toString(), BRISK);
    model = fill(operator, 300);
    before = operator.placement();
  }

  @AfterEach
  void close() {
    operator.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"requireIntact", "count"})
  void statusShowsTheClusterAsTheChangeLeftIt(String call) {
    removeHalfway();
    try (Store reader = overtakenAt(call, operator::resume)) {
      Status status = reader.status();
      assertThat(status.nodes()).allMatch(node -> node.problem().isEmpty()).hasSize(2);
      assertThat(status.stable()).isTrue();
    }
  }

  @Test
  void statusDoesNotTakeAChangeThatHasEndedForOneThatHasStopped() {
    removeHalfway();
    try (Store reader = overtakenAt("members", operator::resume)) {
      assertThat(reader.status().change()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"requireIntact", "checkIntegrity", "keys"})
  void verifyStartsAgainAndPasses(String call) {
    removeHalfway();
    try (Store reader = overtakenAt(call, operator::resume)) {
      Verification verification = reader.verify();
      assertThat(verification.ok()).as("%s", verification).isTrue();
      assertThat(verification.keys()).isEqualTo(model.size());
    }
  }

  @Test
  void verifyBlamesNoNodeThatHasLeftWhenTheNextChangeIsUnderWay() {
    Runnable twoChanges =
        () -> {
          operator.remove("a");
          Records.addHalfway(operator, nodes("d").get(0));
        };
    try (Store reader = overtakenAt("requireIntact", twoChanges)) {
      Verification verification = reader.verify();
      assertThat(verification.nodes()).allMatch(node -> node.problem().isEmpty());
      assertThat(verification.stable()).isFalse();
    }
  }

  @Test
  void droppingStraysBlamesTheChangeAndNotTheNode() {
    try (Store reader = overtakenAt("keys", () -> operator.remove("a"))) {
      assertThatThrownBy(() -> reader.dropStrays(stray -> {}))
          .hasMessageContaining("a change began");
    }
  }

  @Test
  void aScanAndAGetFindEveryKey() {
    try (Store reader = overtakenAt("entries", () -> operator.remove("a"))) {
      Records.assertScans(reader, model);
    }
    String key =
        model.keySet().stream()
            .filter(k -> before.locate(k).name().equals("b"))
            .findFirst()
            .orElseThrow();
    try (Store reader = overtakenAt("get", () -> operator.remove("b"))) {
      assertThat(reader.get(key)).contains(bytes(model.get(key)));
    }
  }

  private void removeHalfway() {
    assertThatThrownBy(() -> operator.change(p -> p.without("a"), Records.stoppingMidway()))
        .isInstanceOf(StoreException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  /** Opens a store that lets a change happen just before its first call of this name. */
  private Store overtakenAt(String call, Runnable change) {
    AtomicBoolean happened = new AtomicBoolean();
    Interception.Rule rule =
        (method, real) -> {
          synchronized (happened) {
            if (method.equals(call) && !happened.getAndSet(true)) {
              change.run();
            }
          }
          return real.proceed();
        };
    Backends real = Backends.at(folder.toString(), BRISK);
    return new ClusterStore(
        Member.join(
            new Backends(
                real.location(),
                real.folder(),
                real.options(),
                () -> Interception.of(Registry.class, real.registry().get(), rule),
                context -> Interception.of(Shard.class, real.shards().apply(context), rule))));
  }
}
