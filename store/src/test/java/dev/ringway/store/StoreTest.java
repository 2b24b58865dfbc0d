package dev.ringway.store;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.names;
import static dev.ringway.store.Records.nodes;
import static dev.ringway.store.Records.shardFiles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
  @TempDir Path temp;
  private Path folder;
  private Store store;

  @BeforeEach
  void create() {
    folder = temp.resolve("a cluster? 100% #1");
    store = Store.create(folder.toString(), nodes("a", "b", "c"));
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void sixRecordsFollowTheNodesOfARingWith300Points() {
    Placement one = Strategy.ring().withPoints(300).place(nodes("first"));
    try (Store ring = Store.create(temp.resolve("ring").toString(), one)) {
      Map<String, String> model = fill(ring, 6);
      assertHolds(ring, model);
      ring.add(Node.of("second"));
      assertHolds(ring, model);
      ring.add(Node.of("third"));
      assertHolds(ring, model);
      ring.remove("first");
      assertHolds(ring, model);
    }
  }

  @Test
  void exactlyTheKeysWhoseOwnerChangesAreMoved() throws IOException {
    Map<String, String> model = fill(store, 3000);
    List<Outcome> outcomes =
        List.of(
            store.add(Node.of("d"), Node.of("e", 2)),
            store.reweight("a", 0.5),
            store.remove("b", "d"),
            store.apply(Strategy.ring()));
    for (Outcome outcome : outcomes) {
      long differing =
          model.keySet().stream()
              .filter(
                  k -> !outcome.before().locate(k).name().equals(outcome.after().locate(k).name()))
              .count();
      assertThat(outcome.movedKeys()).isPositive().isEqualTo(differing);
    }
    assertHolds(store, model);
    assertThat(shardFiles(folder)).hasSize(3);
  }

  @Test
  void everyStrategyCanHoldTheDataAndGrow() {
    Map<String, String> model = fill(store, 300);
    for (String name : Strategy.names()) {
      store.apply(Strategy.named(name));
      store.add(Node.of("extra"));
      try (Store reopened = Store.open(folder.toString())) {
        assertThat(reopened.placement().strategy().name()).isEqualTo(name);
        assertHolds(reopened, model);
      }
      store.remove("extra");
    }
  }

  @Test
  void nodeNamesNeverReachOutsideTheFolder() throws IOException {
    Map<String, String> model = fill(store, 200);
    store.add(Node.of("../../up"), Node.of("A"), Node.of("节点/一"), Node.of("x".repeat(500)));
    assertThat(shardFiles(folder)).hasSize(7);
    assertHolds(store, model);
  }

  @Test
  void badChangesAreRefusedWithNothingChanged() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.remove("a", "b", "c"))
        .withMessageContaining("last node");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.remove("z"))
        .withMessageContaining("unknown node 'z'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.add(Node.of("a")))
        .withMessageContaining("duplicate");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.apply(Strategy.ring().withHash((bytes, offset, length) -> length)))
        .withMessageContaining("built-in hash");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.add(Node.of("d").withAddress("ftp://u:hunter2@files.invalid")))
        .withMessageContaining("unknown kind")
        .withMessageNotContaining("hunter2");
    assertThat(store.status().epoch()).isEqualTo(1);
  }

  @Test
  void anOversizedEntryRefusesItsWholeBatch() {
    Entry longKey = Entry.of(new byte[Store.MAX_KEY_BYTES + 1], bytes("v"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.putAll(List.of(Entry.of("fine", bytes("v")), longKey)))
        .withMessageContaining("2048");
    assertThat(store.get("fine")).isEmpty();
  }

  @Test
  void aDryRunCountsWhatTheRealRunMoves() throws IOException {
    fill(store, 1000);
    Outcome dry =
        store.change(p -> p.with(Node.of("d")), ChangeOptions.defaults().withDryRun(true));
    assertThat(store.status().epoch()).isEqualTo(1);
    assertThat(shardFiles(folder)).hasSize(3);
    assertThat(store.add(Node.of("d")).movedKeys()).isEqualTo(dry.movedKeys());
  }

  @Test
  void anInterruptedChangeIsUsableRefusesAnotherAndResumes() {
    Map<String, String> model = fill(store, 2000);
    Records.addHalfway(store, Node.of("d"));
    assertThat(store.status().change().orElseThrow().running()).isFalse();
    assertThat(store.verify().pendingKeys()).isPositive();
    Records.assertScans(store, model);
    assertThatThrownBy(() -> store.add(Node.of("d"))).hasMessageContaining("resume or abort");
    assertThatThrownBy(() -> store.add(Node.of("e"))).hasMessageContaining("resume or abort");
    assertThatThrownBy(() -> store.dropStrays(stray -> {})).hasMessageContaining("unfinished");
    assertThat(store.resume().orElseThrow().movedKeys()).isPositive();
    assertThat(store.resume()).isEmpty();
    assertThat(names(store)).contains("d");
    assertHolds(store, model);
  }

  @Test
  void anAbortTakesOverARunningChangeAndRestoresThePlacement() throws IOException {
    Map<String, String> model = fill(store, 2000);
    byte[] before = store.placement().save();
    CompletableFuture<Outcome> slow =
        CompletableFuture.supplyAsync(
            () -> store.change(p -> p.with(Node.of("d")), ChangeOptions.defaults().withRate(20)));
    StoreOptions impatient = StoreOptions.defaults().withLease(Duration.ofMillis(200));
    try (Store other = Store.open(folder.toString(), impatient)) {
      Await.until(
          "keys arrive",
          () -> other.status().nodes().stream().skip(3).anyMatch(d -> d.keys().orElse(0) > 0));
      assertThatThrownBy(other::resume).hasMessageContaining("another change is running");
      assertThat(other.abort().orElseThrow().movedKeys()).isPositive();
    }
    assertThatThrownBy(slow::join).hasMessageContaining("taken the change over");
    assertHolds(store, model);
    assertThat(store.placement().save()).isEqualTo(before);
    assertThat(shardFiles(folder)).hasSize(3);
  }

  @Test
  void ofTwoOperatorsStartingAtOnceExactlyOneWins() {
    Map<String, String> model = fill(store, 500);
    CyclicBarrier bothHaveRead = new CyclicBarrier(2);
    List<CompletableFuture<Boolean>> attempts = new ArrayList<>();
    for (String name : List.of("d", "e")) {
      attempts.add(
          CompletableFuture.supplyAsync(
              () -> {
                try (Store operator = Store.open(folder.toString())) {
                  operator.change(
                      p -> together(bothHaveRead, p.with(Node.of(name))), ChangeOptions.defaults());
                  return true;
                } catch (StoreException e) {
                  assertThat(e).hasMessageContaining("another member changed the cluster first");
                  return false;
                }
              },
              task -> new Thread(task).start()));
    }
    assertThat(attempts.stream().map(CompletableFuture::join))
        .containsExactlyInAnyOrder(true, false);
    assertHolds(store, model);
    assertThat(names(store)).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCheckThatAnotherChangeOvertakesSaysSoAndBlamesNoStrays(boolean dryRun) {
    Map<String, String> model = fill(store, 500);
    try (Store faster = Store.open(folder.toString())) {
      UnaryOperator<Placement> overtaken =
          placement -> {
            faster.reweight("c", 5);
            return placement.without("a");
          };
      assertThatThrownBy(() -> store.change(overtaken, ChangeOptions.defaults().withDryRun(dryRun)))
          .hasMessageContaining("another member changed the cluster first");
    }
    assertHolds(store, model);
  }

  @Test
  void aClusterIsNeverCreatedOverAnotherNorByOpening() {
    assertThatThrownBy(() -> Store.create(folder.toString(), nodes("x")))
        .hasMessageContaining("already a cluster");
    Path typo = temp.resolve("typo");
    assertThatThrownBy(() -> Store.open(typo.toString())).hasMessageContaining("no cluster");
    assertThat(typo).doesNotExist();
  }

  @Test
  void aCopiedFolderIsAClusterOfItsOwn() throws IOException {
    Map<String, String> model = fill(store, 100);
    store.close();
    Path moved = Files.move(folder, temp.resolve("elsewhere"));
    try (Store reopened = Store.open(moved.toString())) {
      assertHolds(reopened, model);
    }
    assertThatThrownBy(() -> store.get("key:1")).hasMessageContaining("closed");
  }

  private static Placement together(CyclicBarrier barrier, Placement placement) {
    try {
      barrier.await();
      return placement;
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
