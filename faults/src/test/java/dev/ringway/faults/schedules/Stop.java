package dev.ringway.faults.schedules;

import java.util.List;
import java.util.regex.Pattern;

/**
 * What befalls a process, and where.
 *
 * @param point such as {@code before n1.fence #2}: that process's second such call
 */
record Stop(String point, Mishap mishap) {
  static final Stop NEVER = new Stop("never", Mishap.FREEZE);

  private static final Pattern WRITE =
      Pattern.compile(
          "\\.(replace|put|delete|drop|write|copyInPieces|handOver|claim|fence|release) ");

  enum Mishap {
    /** All threads of the process stop until it is woken. */
    FREEZE,
    /** The call times out and the process goes on, but the request arrives when others wake. */
    LATE_REQUEST,
    /** The call is carried out, and reports a failure. */
    LOST_REPLY
  }

  /** Returns all that can happen at a point. */
  static List<Stop> at(String point) {
    Stop freeze = new Stop(point, Mishap.FREEZE);
    Mishap other = point.startsWith("before") ? Mishap.LATE_REQUEST : Mishap.LOST_REPLY;
    return WRITE.matcher(point).find() ? List.of(freeze, new Stop(point, other)) : List.of(freeze);
  }

  @Override
  public String toString() {
    return mishap + " " + point;
  }
}
