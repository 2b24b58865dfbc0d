package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Placement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;

/** Data that is awkward to move, or that goes missing by itself. */
final class DataFaults {
  private DataFaults() {}

  /** More expiring keys than a shard lists at once, alike in all that a server may sort by. */
  static void longKeys(Rig rig) {
    Instant tomorrow = Instant.now().plus(1, ChronoUnit.DAYS).truncatedTo(ChronoUnit.MILLIS);
    Placement now = rig.store.placement();
    Placement target = rig.nextPlacement();
    String source = rig.anyFlow(target).from();
    List<Entry> entries =
        IntStream.range(0, 100_000)
            .mapToObj(i -> "p".repeat(i % 100 == 0 ? Store.MAX_KEY_BYTES - 5 : 1100) + i)
            .filter(key -> now.locate(key).name().equals(source))
            .limit(6000)
            .map(key -> Entry.of(key, key.substring(key.length() - 5).getBytes(UTF_8)))
            .map(entry -> entry.expiringAt(tomorrow))
            .toList();
    moveWhole(rig, entries, target);
  }

  /** Values on either side of each size at which they are moved or stored in another way. */
  static void largeValues(Rig rig) {
    Placement now = rig.store.placement();
    Placement target = rig.nextPlacement();
    List<Integer> sizes = new ArrayList<>(List.of(0, largestValue(rig.backend)));
    for (int limit : List.of(1 << 10, 8 << 10, 64 << 10, 1 << 20, 4 << 20)) {
      sizes.addAll(List.of(limit - 1, limit, limit + 1));
    }
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; entries.size() < sizes.size(); i++) {
      String key = "large:" + i;
      if (!now.locate(key).name().equals(target.locate(key).name())) {
        byte[] value = new byte[sizes.get(entries.size())];
        rig.random.nextBytes(value);
        entries.add(Entry.of(key, value));
      }
    }
    moveWhole(rig, entries, target);
  }

  /** Every marker vanishes: in a change, and again before a member wakes that slept through it. */
  static void evictMarkers(Rig rig) {
    Child member = rig.anyMember();
    member.freeze();
    rig.changeWith(rig.nextPlacement(), () -> deleteMarkers(rig));
    deleteMarkers(rig);
    member.wake();
    Await.pause(Duration.ofMillis(500));
    rig.assertNoKeyIsAstray();
  }

  /** MariaDB takes packets of 16 MiB by default, and a value may take twice its size in one. */
  private static int largestValue(Backend backend) {
    return backend == Backend.MARIADB ? (8 << 20) - 8192 : Store.MAX_VALUE_BYTES;
  }

  private static void moveWhole(Rig rig, List<Entry> entries, Placement target) {
    Rig.persist("the entries are stored", () -> rig.store.putAll(entries));
    Rig.persist(
        "the change is over",
        () -> {
          rig.store.resume(ChangeOptions.defaults());
          rig.store.change(old -> target, ChangeOptions.defaults());
        });
    rig.assertNoKeyIsAstray();
    Set<Entry> missing = new HashSet<>(entries);
    Rig.persist("the entries are listed", () -> rig.store.scan().forEach(missing::remove));
    assertThat(missing.size()).as("entries that a scan does not find as they were").isZero();
    List<byte[]> keys = entries.stream().map(Entry::key).toList();
    Rig.persist("the entries are deleted", () -> rig.store.deleteAll(keys));
  }

  private static void deleteMarkers(Rig rig) {
    for (Host host : rig.hosts) {
      try (Jedis redis = new Jedis(URI.create(host.direct()), 30_000)) {
        redis.del("__ringway__");
      }
    }
  }
}
