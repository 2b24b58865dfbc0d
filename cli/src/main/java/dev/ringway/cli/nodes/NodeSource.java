package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a NODES argument: a list, or a file of any kind, told by its content. */
public final class NodeSource {
  /** A folder, or an ending such as {@code .txt}; a host with a port has neither. */
  private static final Pattern FILE_LIKE = Pattern.compile("[/\\\\]|\\.[A-Za-z]\\w{0,7}$");

  private final TextFiles files;
  private final @Nullable String pool;
  private final @Nullable String upstream;

  /** Takes this pool from a twemproxy file, and this upstream from an nginx one. */
  public NodeSource(TextFiles files, @Nullable String pool, @Nullable String upstream) {
    this.files = files;
    this.pool = pool;
    this.upstream = upstream;
  }

  /** Returns the nodes that an argument names. */
  public NodeSet read(String argument) {
    if (argument.isBlank()) {
      throw new InputException("no nodes: give a file, or names separated by commas");
    }
    if (argument.equals("-") || Files.exists(FileNames.path(argument))) {
      return parse(Document.read(files, argument));
    }
    if (!argument.contains(",") && !argument.contains("=") && !NodeText.isAddress(argument)) {
      requireNoFileWasMeant(argument);
    }
    return new NodeSet(
        NodeDoubts.checkList(NodeText.list(argument), files::warn),
        Optional.empty(),
        List.of(),
        false);
  }

  private NodeSet parse(Document document) {
    if (JsonNodes.recognises(document)) {
      return JsonNodes.read(document);
    }
    if (ClusterNodes.recognises(document)) {
      return ClusterNodes.read(document);
    }
    if (NginxFile.recognises(document)) {
      return NginxFile.read(document, upstream);
    }
    if (NutcrackerFile.recognises(document)) {
      return NutcrackerFile.read(document, pool);
    }
    return TableNodes.recognises(document) ? TableNodes.read(document) : PlainNodes.read(document);
  }

  private static void requireNoFileWasMeant(String word) {
    String remedy = "; for a single node of that name, end it with a comma";
    if (FILE_LIKE.matcher(word).find()) {
      throw new InputException("no such file: " + quote(word) + remedy);
    }
    String similar = SimilarFile.to(word).orElse(null);
    if (similar != null) {
      throw new InputException(
          "no such file: " + quote(word) + ", but there is " + quote(similar) + remedy);
    }
  }
}
