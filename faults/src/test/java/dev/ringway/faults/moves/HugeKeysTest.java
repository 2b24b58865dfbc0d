package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Placement;
import dev.ringway.faults.Child;
import dev.ringway.faults.Moment;
import dev.ringway.store.ChangeOptions;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

class HugeKeysTest extends ProxiedCluster {
  /** At two million, the string has 200 MB. */
  private static final int ELEMENTS = Integer.getInteger("ringway.elements", 50_000);

  @Test
  void aHugeKeyOfEachTypeMovesWhileItIsWritten() {
    Placement target = store.placement().with(redis("c"));
    Map<Kind, String> keys = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      String key = moving(kind.key(), target);
      keys.put(kind, key);
      onOwner(key, redis -> kind.fill(redis, key, 0, ELEMENTS));
    }

    Counters others = closing(new Counters(ports));
    Map<Kind, Load> writers = new EnumMap<>(Kind.class);
    keys.forEach(
        (kind, key) -> {
          List<Integer> proxy = List.of(ports.get(writers.size() % 2));
          Load.Work add = (redis, turn) -> kind.add(redis, key, ELEMENTS + turn);
          writers.put(kind, closing(new Load(proxy, Duration.ofMillis(10), add)));
        });
    Child rebalancer = rebalancer(target, 0, Moment.CHECK, false).ready();
    others.report("of other keys before the change");
    long start = System.nanoTime();
    rebalancer.proceed();
    assertThat(rebalancer.line()).isEqualTo("done");
    System.out.printf("Moved in %d ms%n", (System.nanoTime() - start) / 1_000_000);
    others.report("of other keys while six keys of " + ELEMENTS + " elements moved");
    others.assertExact();

    Map<Kind, Integer> added = new EnumMap<>(Kind.class);
    writers.forEach(
        (kind, writer) -> {
          writer.awaitTurns(2);
          added.put(kind, writer.stop());
          System.out.printf(
              "Longest wait of the %s: %d ms%n", kind, writer.longestWait().toMillis());
        });
    assertStable();
    redis("control");
    try (Jedis control = connect(server("control").port())) {
      keys.forEach(
          (kind, key) -> {
            kind.fill(control, key, 0, ELEMENTS + added.get(kind));
            String moved = onOwner(key, redis -> Kind.digest(redis, key));
            assertThat(moved).as(key).isEqualTo(Kind.digest(control, key));
            control.unlink(key);
          });
    }
  }

  /** A string cannot be among them: no command lets a server build one beyond that limit. */
  @Test
  void keysLargerThanTheTargetsLongestArgumentMove() {
    Placement target = store.placement().with(redis("c", "--proto-max-bulk-len", "1mb"));
    Map<String, String> digests = new HashMap<>();
    for (Kind kind : EnumSet.complementOf(EnumSet.of(Kind.STRING))) {
      String key = moving(kind.key(), target);
      onOwner(key, redis -> kind.fill(redis, key, 0, 250_000));
      assertThat(this.<byte[]>onOwner(key, redis -> redis.dump(key)).length).isGreaterThan(1 << 20);
      digests.put(key, onOwner(key, redis -> Kind.digest(redis, key)));
    }
    Counters others = closing(new Counters(ports));
    store.change(now -> target, ChangeOptions.defaults());
    others.assertExact();
    assertStable();
    digests.forEach(
        (key, digest) -> assertThat(digest).isEqualTo(onOwner(key, r -> Kind.digest(r, key))));
  }
}
