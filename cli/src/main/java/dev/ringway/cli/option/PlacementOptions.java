package dev.ringway.cli.option;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.nodes.Notation;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.store.Store;
import java.nio.file.Files;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** PLACEMENT: nodes with the strategy flags, or a cluster. */
public final class PlacementOptions {
  public static final String CLUSTER_HELP =
      "Instead of --nodes, a cluster: a folder, or zk://HOST:PORT/PATH.";

  /**
   * A placement, and where it came from.
   *
   * @param notation how a server is written there
   * @param argument the list, the file or the cluster, as the user gave it
   */
  public record Source(
      Placement placement, boolean isCluster, Notation notation, String argument) {}

  @Option(names = "--nodes", paramLabel = "NODES", description = NodeFileOptions.NODES_HELP)
  @Nullable String nodes;

  @Option(names = "--cluster", paramLabel = "CLUSTER", description = CLUSTER_HELP)
  @Nullable String cluster;

  @Mixin StrategyOptions strategy;
  @Mixin NodeFileOptions nodeFile;

  public StrategyOptions strategy() {
    return strategy;
  }

  public NodeFileOptions nodeFile() {
    return nodeFile;
  }

  /** Returns whether the nodes were given as one word that is no file and no list. */
  public boolean isOneWord() {
    return nodes != null && !nodes.matches("-|.*[,=./].*");
  }

  /**
   * Returns the placement, having shown its warnings.
   *
   * @param argument the cluster, if the command takes it without a flag and it was given so
   */
  public Source read(@Nullable String argument, TextFiles files, Terminal terminal) {
    if (clusterOf(nodes, cluster, argument).isPresent() && strategy.anyGiven()) {
      throw new InputException("a cluster has its own strategy; `ringway plan` previews another");
    }
    return readForChange(argument, files, terminal);
  }

  /** Reads as {@link #read} does, but leaves a cluster's strategy flags to the caller. */
  public Source readForChange(@Nullable String argument, TextFiles files, Terminal terminal) {
    Optional<String> location = clusterOf(nodes, cluster, argument);
    Source source;
    if (location.isPresent()) {
      Placement placement = placementOf(location.get());
      Notation notation = Notation.of(NodeSet.of(placement.nodes()), placement.strategy());
      source = new Source(placement, true, notation, location.get());
    } else {
      String given = Objects.requireNonNull(nodes);
      NodeSet set = nodeFile.read(given, files);
      Placement placement =
          set.place(strategy.applyTo(set.strategy().orElse(Strategy.ring()), terminal));
      source = new Source(placement, false, Notation.of(set, placement.strategy()), given);
    }
    Warnings.show(source.placement(), terminal);
    return source;
  }

  /** Returns the cluster, unless nodes are given. Exactly one of the three must be. */
  public static Optional<String> clusterOf(
      @Nullable String nodes, @Nullable String flag, @Nullable String argument) {
    if (Stream.of(nodes, flag, argument).filter(Objects::nonNull).count() != 1) {
      throw new InputException(
          nodes != null && argument != null
              ? "unexpected argument "
                  + InputException.quote(argument)
                  + "; separate nodes with commas, and give no cluster beside them"
              : "give either --nodes NODES or --cluster CLUSTER");
    }
    return Optional.ofNullable(flag == null ? argument : flag);
  }

  /** Returns the placement that a cluster has now. */
  public static Placement placementOf(String cluster) {
    if (!cluster.contains("://")
        && (cluster.contains(",") || Files.isRegularFile(FileNames.path(cluster)))
        && !Files.isDirectory(FileNames.path(cluster))) {
      throw new InputException(
          InputException.quote(cluster)
              + " is not a cluster; a list or a file of nodes goes after --nodes");
    }
    try (Store store = Store.open(cluster)) {
      return store.placement();
    }
  }
}
