package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.faults.Child;
import dev.ringway.faults.Moment;
import dev.ringway.faults.Timing;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.testing.Released;
import dev.ringway.testing.ServerProcess;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

/** The last release's own jar, on one cluster with this checkout. */
class ReleasedTest extends ProxiedCluster {
  private static final int IDLE_KEYS = 300;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aChangeThatItLeftAtAnyStepIsResumedOrAborted(boolean abort) throws URISyntaxException {
    Released.jar();
    Node third = redis("c");
    Counters counters = closing(new Counters(ports));
    try (Jedis redis = connect(ports.get(0))) {
      for (int i = 0; i < IDLE_KEYS; i++) {
        redis.hset("idle:" + i, "field", "" + i);
      }
    }
    for (Step step : Step.values()) {
      Placement before = store.placement();
      Placement target = before.node("c").isPresent() ? before.without("c") : before.with(third);
      leaveAt(step, target);
      // Members complete a prepare step by themselves.
      assertThat(store.status().change().orElseThrow().step())
          .isIn(step, step == Step.PREPARE ? Step.MOVE : step);
      counters.report("after the release died in " + step);

      if (abort) {
        store.abort(ChangeOptions.defaults());
      } else {
        store.resume(ChangeOptions.defaults());
      }
      assertStable();
      assertThat(store.placement().nodes()).isEqualTo((abort ? before : target).nodes());
    }
    counters.assertExact();
    try (Jedis redis = connect(ports.get(1))) {
      for (int i = 0; i < IDLE_KEYS; i++) {
        assertThat(redis.hget("idle:" + i, "field")).isEqualTo("" + i);
      }
    }
  }

  @Test
  void itsProxyServesBesideNewOnesAndIsNamedWhenItStandsInTheWayOfAChange() throws IOException {
    Node third = redis("c");
    Set<String> newcomers = new HashSet<>();
    Set<String> known = members();
    ServerProcess old = releasedProxy();
    members().stream().filter(id -> !known.contains(id)).forEach(newcomers::add);
    Counters counters = closing(new Counters(List.of(old.port(), ports.get(0), ports.get(1))));

    long epoch = store.status().epoch();
    assertThat(newcomers).hasSize(1);
    assertThatThrownBy(() -> store.change(now -> now.with(third), GENTLY))
        .isInstanceOf(StoreException.class)
        .hasMessageContainingAll(newcomers.iterator().next(), "older release");
    assertThat(store.status().epoch()).isEqualTo(epoch);
    counters.assertExact();

    old.terminate();
    store.change(now -> now.with(third), ChangeOptions.defaults());
    closing(new Counters(List.of(releasedProxy().port(), ports.get(0)))).assertExact();
    assertStable();
  }

  /** On a slow machine a new member may step in for the release, whose run then fails early. */
  private void leaveAt(Step step, Placement target) throws URISyntaxException {
    List<String> command = dyingRebalancer(target, Moment.valueOf(step.name()));
    for (int tries = 1; ; tries++) {
      String said = closing(new Child(command)).line();
      if (said.equals("ready")) {
        return;
      }
      assertThat(tries).as(said).isLessThan(5);
      store.abort(ChangeOptions.defaults());
    }
  }

  private ServerProcess releasedProxy() {
    return closing(
        ServerProcess.start(
            (at, port) -> Released.command("proxy", location, "--listen", "" + port)));
  }

  private Set<String> members() throws IOException {
    try (Stream<Path> leases = Files.list(Path.of(location, "members"))) {
      return Set.copyOf(
          leases.map(lease -> lease.getFileName().toString().replace(".tmp", "")).toList());
    }
  }

  /** Plays the role with nothing of this checkout on the class path but the tests' own classes. */
  private List<String> dyingRebalancer(Placement target, Moment moment) throws URISyntaxException {
    Path tests = Path.of(getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
    List<String> command =
        new ArrayList<>(Child.rebalancer(location, Timing.DEFAULT, target, 200, moment, true));
    command.set(command.indexOf("-cp") + 1, Released.jar() + File.pathSeparator + tests);
    return command;
  }
}
