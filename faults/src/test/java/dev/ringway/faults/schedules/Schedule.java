package dev.ringway.faults.schedules;

import java.util.ArrayList;
import java.util.List;

/**
 * What happens to two processes. The first makes a change and the second has a role; each is
 * stopped at a point, and both are woken when others have made whole changes meanwhile.
 *
 * @param seed chooses the keys and what others do to them
 */
record Schedule(Cast cast, Stop first, Stop second, Sequel sequel, long seed) {
  /** The first process's change. */
  enum Plan {
    ADD,
    REMOVE,
    /** Another strategy, so that nodes both send and receive. */
    RESHUFFLE,
    NEW_ADDRESS
  }

  /** What the second process does. */
  enum Role {
    PUT,
    DELETE,
    GET,
    RESUME,
    ABORT,
    NEW_ADDRESS;

    boolean onAKey() {
      return compareTo(GET) <= 0;
    }
  }

  /** When the second process starts. */
  enum Entrance {
    BEFORE_THE_CHANGE,
    WHEN_THE_FIRST_STOPS,
    AFTER_THE_CHANGE
  }

  record Cast(Plan plan, Role role, Entrance entrance) {
    static List<Cast> all() {
      List<Cast> all = new ArrayList<>();
      for (Plan plan : Plan.values()) {
        for (Role role : Role.values()) {
          for (Entrance entrance : Entrance.values()) {
            if (role.onAKey() || entrance == Entrance.WHEN_THE_FIRST_STOPS) {
              all.add(new Cast(plan, role, entrance));
            }
          }
        }
      }
      return all;
    }
  }

  /**
   * What follows once both are stopped.
   *
   * @param changes how many whole changes they sleep through, of which the first is their own
   * @param aborted whether an operator aborts that one, or resumes it
   * @param inAChange whether they wake in the middle of yet another change
   */
  record Sequel(int changes, boolean aborted, boolean firstWakesFirst, boolean inAChange) {
    static List<Sequel> all() {
      List<Sequel> all = new ArrayList<>();
      for (boolean firstWakesFirst : List.of(true, false)) {
        all.add(new Sequel(0, false, firstWakesFirst, false));
        for (int changes = 1; changes <= 2; changes++) {
          for (boolean aborted : List.of(false, true)) {
            all.add(new Sequel(changes, aborted, firstWakesFirst, false));
            all.add(new Sequel(changes, aborted, firstWakesFirst, true));
          }
        }
      }
      return all;
    }
  }
}
