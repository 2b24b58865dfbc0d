package dev.ringway.cli.option;

import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.nodes.NodeSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a part of a nodes file. */
public final class NodeFileOptions {
  /** The help of every {@code --nodes}. */
  public static final String NODES_HELP =
      "NAME or NAME=ADDRESS, separated by commas; or a file: a plain list, CSV, JSON,"
          + " nutcracker.yml, nginx.conf or CLUSTER NODES.";

  @Option(names = "--pool", paramLabel = "NAME", description = "Which pool of a nutcracker.yml.")
  @Nullable String pool;

  @Option(
      names = "--upstream",
      paramLabel = "NAME",
      description = "Which upstream of an nginx configuration.")
  @Nullable String upstream;

  public NodeSet read(String nodes, TextFiles files) {
    return new NodeSource(files, pool, upstream).read(nodes);
  }
}
