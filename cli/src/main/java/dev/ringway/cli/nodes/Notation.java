package dev.ringway.cli.nodes;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How one server is written in some kind of file, so that an edit can be written in the same way.
 */
public enum Notation {
  /** Only names, separated by commas, or {@code NAME=ADDRESS}. */
  LIST,

  /** {@code NAME WEIGHT [ADDRESS]}, separated by blanks or commas. */
  TABLE,

  /** {@code HOST:PORT:WEIGHT [NAME]}. */
  TWEMPROXY,

  /** {@code server ADDRESS weight=N;}. */
  NGINX;

  private static final Pattern TWEMPROXY_SERVER =
      Pattern.compile("(?:- +)?((?:/[^\\s:,]+|[^\\s,=]*[^\\s,=:]:\\d+):\\d+(?: +[^\\s,]+)?)");

  /** Returns the notation of these nodes' file, or of the system whose strategy places them. */
  public static Notation of(NodeSet nodes, Strategy placedBy) {
    String strategy = nodes.strategy().orElse(placedBy).name();
    if (strategy.startsWith("twemproxy")) {
      return TWEMPROXY;
    }
    if (strategy.equals("nginx")) {
      return NGINX;
    }
    return nodes.saysWeights() ? TABLE : LIST;
  }

  /** Returns the server that the text describes, unless it is a bare name or a list. */
  Optional<Node> server(String text) {
    String line = NodeText.trim(text);
    return switch (this) {
      case LIST -> Optional.empty();
      case TABLE -> row(List.of(line.split("\\h*[,;]\\h*|\\h+", -1)));
      case TWEMPROXY -> twemproxy(TWEMPROXY_SERVER.matcher(line));
      case NGINX -> nginx(line);
    };
  }

  private static Optional<Node> row(List<String> fields) {
    boolean weighted =
        fields.size() > 1 && !NodeText.isNumber(fields.get(0)) && NodeText.isNumber(fields.get(1));
    return weighted && (fields.size() == 2 || NodeText.isAddress(fields.get(2)))
        ? Optional.of(PlainNodes.node(fields))
        : Optional.empty();
  }

  private static Optional<Node> twemproxy(Matcher server) {
    return server.matches()
        ? Optional.of(NutcrackerFile.server(server.group(1), null, 0).withAddress(null))
        : Optional.empty();
  }

  private static Optional<Node> nginx(String line) {
    if (!line.matches(".*[\\h;].*") || line.contains(",")) {
      return Optional.empty();
    }
    String server = "server " + line.replaceAll("^server\\h+|\\h*;$", "");
    List<String> words = List.of(server.split("\\h+", -1));
    if (words.stream().skip(2).anyMatch(word -> !word.contains("=") && !word.equals("resolve"))) {
      throw new InputException(
          InputException.quote(line) + " is not one server that is up, as ADDRESS weight=N");
    }
    return Optional.of(NginxFile.server(words));
  }
}
