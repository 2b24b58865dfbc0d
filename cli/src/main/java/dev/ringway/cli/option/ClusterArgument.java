package dev.ringway.cli.option;

import dev.ringway.cli.output.Secrets;
import dev.ringway.store.Store;
import picocli.CommandLine.Parameters;

/** CLUSTER, the first argument of every command that works on data. */
public final class ClusterArgument {

  @Parameters(
      index = "0",
      paramLabel = "CLUSTER",
      description = "A folder, or zk://HOST:PORT/PATH.")
  String location = "";

  public String location() {
    return location;
  }

  public Store open() {
    return Store.open(location);
  }

  /** Returns the location as it can be pasted into a shell, but without its password. */
  public String shown() {
    String masked = Secrets.hide(location);
    return masked.matches("[\\p{L}\\p{N}_./:,@%+-]+")
        ? masked
        : "'" + masked.replace("'", "'\\''") + "'";
  }

  /** Returns what to tell someone who has found a change unfinished. */
  public String howToFinish() {
    return "finish it with `ringway resume %s`, or undo it with `ringway abort %s`"
        .formatted(shown(), shown());
  }
}
