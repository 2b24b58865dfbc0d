package dev.ringway.cli.option;

import dev.ringway.Placement;
import dev.ringway.cli.input.InputException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --replicas}, for commands that measure. */
public final class ReplicasOption {
  private static final int WITH_ZONES = 3;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "Also measure the copies, if each key has N. Default: 3 if nodes have zones.")
  @Nullable Integer replicas;

  /** Returns how many copies to measure on these placements, if any. */
  public Optional<Integer> copies(Placement... placements) {
    int most = Stream.of(placements).mapToInt(one -> one.nodes().size()).min().orElseThrow();
    if (replicas == null) {
      boolean zoned =
          Stream.of(placements)
              .flatMap(one -> one.nodes().stream())
              .anyMatch(node -> node.zone().isPresent());
      return zoned ? Optional.of(Math.min(WITH_ZONES, most)) : Optional.empty();
    }
    if (replicas < 1 || replicas > most) {
      throw new InputException("--replicas must be from 1 to the number of nodes, " + most);
    }
    return Optional.of(replicas);
  }
}
