package dev.ringway.proxy.redis;

import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Commands;
import java.util.Locale;

/** Counts a lane's commands by name in a plain array, and adds them to the meters now and then. */
final class CommandCounts {
  private final Meters meters;

  /** By row of the table, and last those that it lacks. */
  private final long[] counts = new long[Commands.all().size() + 1];

  CommandCounts(Lane lane) {
    this.meters = lane.meters();
    lane.everyTick(now -> report());
  }

  void count(Command command) {
    counts[command.row() < 0 ? counts.length - 1 : command.row()]++;
  }

  private void report() {
    for (int row = 0; row < counts.length; row++) {
      if (counts[row] > 0) {
        String name = row < counts.length - 1 ? Commands.all().get(row).name() : "other";
        meters.addCommands(name.toLowerCase(Locale.ROOT), counts[row]);
        counts[row] = 0;
      }
    }
  }
}
