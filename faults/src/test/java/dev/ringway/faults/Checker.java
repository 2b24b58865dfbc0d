package dev.ringway.faults;

import static dev.ringway.faults.Operation.ABSENT;
import static dev.ringway.faults.Operation.UNKNOWN;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Checks that each key's history is linearizable: that each operation can be given a moment between
 * its start and its end at which a single register would have answered as it did. That rules out
 * lost writes, stale reads and returning keys.
 *
 * <p>It walks through the starts and ends in time order, keeping every state that the register
 * could be in. Values are unique, so a put of unknown outcome matters only if it was read; a delete
 * of unknown outcome is kept in reserve, to explain one later read of nothing.
 */
public final class Checker {
  /** A value, the running operations that have taken effect, and how many reserves are spent. */
  private record State(String value, Set<Operation> applied, int spent) {}

  private record Event(long time, boolean end, Operation operation) {}

  private final Set<Operation> running = new HashSet<>();
  private final boolean evicting;
  private int reserves;

  private Checker(boolean evicting) {
    this.evicting = evicting;
  }

  /** Returns, for each key that went wrong, the first operation that nothing can explain. */
  public static List<String> violations(List<Operation> history) {
    return violations(history, false);
  }

  /** In a cache a key may vanish at any time, though it must not come back or be stale. */
  public static List<String> violations(List<Operation> history, boolean evicting) {
    return history.stream().collect(Collectors.groupingBy(Operation::key)).values().stream()
        .flatMap(operations -> new Checker(evicting).check(operations).stream())
        .toList();
  }

  private Optional<String> check(List<Operation> operations) {
    Set<State> states = Set.of(new State(ABSENT, Set.of(), 0));
    for (Event event : events(operations)) {
      Operation operation = event.operation();
      if (event.end()) {
        Set<State> next = new HashSet<>();
        Set<State> seen = new HashSet<>();
        states.forEach(state -> explore(state, operation, seen, next));
        if (next.isEmpty()) {
          return Optional.of(
              operation
                  + " when the value was one of "
                  + states.stream().map(State::value).distinct().toList());
        }
        running.remove(operation);
        states = next;
      } else if (operation.end() == UNKNOWN && operation.value().equals(ABSENT)) {
        reserves++;
      } else {
        running.add(operation);
      }
    }
    return Optional.empty();
  }

  /** Finds every way of applying running operations until the one that is ending has been. */
  private void explore(State state, Operation ending, Set<State> seen, Set<State> found) {
    if (!seen.add(state)) {
      return;
    }
    Set<Operation> applied = new HashSet<>(state.applied());
    if (applied.remove(ending)) {
      found.add(new State(state.value(), applied, state.spent()));
      return;
    }
    for (Operation next : running) {
      boolean fits =
          next.write()
              || next.value().equals(state.value())
              || (evicting && next.value().equals(ABSENT));
      boolean fromReserve = !fits && next.value().equals(ABSENT) && state.spent() < reserves;
      if (!applied.contains(next) && (fits || fromReserve)) {
        Set<Operation> more = new HashSet<>(applied);
        more.add(next);
        explore(
            new State(next.value(), more, state.spent() + (fromReserve ? 1 : 0)),
            ending,
            seen,
            found);
      }
    }
  }

  private static List<Event> events(List<Operation> operations) {
    Map<String, Long> firstRead = new HashMap<>();
    operations.stream()
        .filter(op -> !op.write())
        .forEach(op -> firstRead.merge(op.value(), op.end(), Math::min));
    List<Event> events = new ArrayList<>();
    for (Operation op : operations) {
      boolean unknownPut = op.end() == UNKNOWN && !op.value().equals(ABSENT);
      long end =
          unknownPut ? Math.max(op.start(), firstRead.getOrDefault(op.value(), UNKNOWN)) : op.end();
      if (end != UNKNOWN) {
        events.add(new Event(end, true, op));
      }
      if (end != UNKNOWN || !unknownPut) {
        events.add(new Event(op.start(), false, op));
      }
    }
    events.sort(Comparator.comparingLong(Event::time).thenComparing(Event::end));
    return events;
  }
}
