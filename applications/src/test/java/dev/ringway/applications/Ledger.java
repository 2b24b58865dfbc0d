package dev.ringway.applications;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What an application has handed to Redis, and what it has had back. Thread-safe. */
final class Ledger {
  private final Map<String, Integer> owed = new HashMap<>();
  private int sent;
  private boolean open = true;

  /** Notes an item that must come back once. */
  synchronized void sent(String item) {
    sent++;
    owed.merge(item, 1, Ledger::sumUnlessZero);
  }

  synchronized void got(String item) {
    owed.merge(item, -1, Ledger::sumUnlessZero);
  }

  synchronized int sentCount() {
    return sent;
  }

  /** Tells whether the application should send more. */
  synchronized boolean isOpen() {
    return open;
  }

  synchronized void close() {
    open = false;
  }

  /** Gives items that are still on their way half a minute to arrive. */
  void awaitBalance() {
    for (int waits = 0; waits < 3000 && !isBalanced(); waits++) {
      Await.pause(Duration.ofMillis(10));
    }
  }

  synchronized void assertBalanced() {
    List<String> lost = new ArrayList<>();
    List<String> surplus = new ArrayList<>();
    owed.forEach((item, count) -> (count > 0 ? lost : surplus).add(item));
    assertThat(lost).as("lost, of %d sent", sent).isEmpty();
    assertThat(surplus).as("repeated or never sent").isEmpty();
  }

  private synchronized boolean isBalanced() {
    return owed.isEmpty();
  }

  private static Integer sumUnlessZero(Integer a, Integer b) {
    return a + b == 0 ? null : a + b;
  }
}
