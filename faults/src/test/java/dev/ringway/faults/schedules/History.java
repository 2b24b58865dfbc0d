package dev.ringway.faults.schedules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.faults.Checker;
import dev.ringway.faults.Operation;
import dev.ringway.store.Entry;
import dev.ringway.store.data.Operations;
import dev.ringway.store.member.Member;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Carries out a schedule's operations, and remembers them. Thread-safe. */
final class History {
  private final Set<Operation> operations = ConcurrentHashMap.newKeySet();
  private final AtomicInteger values = new AtomicInteger();

  void get(Member member, String key) {
    long start = System.nanoTime();
    String value =
        new Operations(member)
            .get(key.getBytes(UTF_8))
            .map(bytes -> new String(bytes, UTF_8).strip())
            .orElse(Operation.ABSENT);
    operations.add(new Operation(key, false, value, start, System.nanoTime()));
  }

  /** Writes a value that no other write has, and every fifth time a big one. */
  void put(Member member, String key) {
    int value = values.incrementAndGet();
    byte[] bytes = (value + " ".repeat(value % 5 == 0 ? MemoryCopier.BIG : 0)).getBytes(UTF_8);
    write(key, "" + value, () -> new Operations(member).put(Entry.of(key, bytes)));
  }

  void delete(Member member, String key) {
    write(
        key,
        Operation.ABSENT,
        () -> new Operations(member).deleteAll(List.of(key.getBytes(UTF_8))));
  }

  List<String> violations() {
    return Checker.violations(List.copyOf(operations));
  }

  private void write(String key, String value, Runnable action) {
    Operation begun = new Operation(key, true, value, System.nanoTime(), Operation.UNKNOWN);
    operations.add(begun);
    action.run();
    operations.add(new Operation(key, true, value, begun.start(), System.nanoTime()));
    operations.remove(begun);
  }
}
