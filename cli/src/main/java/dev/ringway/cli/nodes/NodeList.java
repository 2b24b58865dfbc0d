package dev.ringway.cli.nodes;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the commas between nodes from those inside an address. */
final class NodeList {
  private static final Pattern COMMA = Pattern.compile("(?<!\\\\),");

  /** An address of a kind that lists hosts, cut before the slash that ends them. */
  private static final Pattern AMONG_HOSTS =
      Pattern.compile(
          "(?:[^=]*=)?\\h*(?<scheme>jdbc:[\\w:-]+|rediss?\\+sentinel:)//(?:[^?]*@)?[^/?]*");

  /** One more host, perhaps as MariaDB's {@code address=(host=h)}, and perhaps the last. */
  private static final Pattern HOST =
      Pattern.compile("(?:[\\w.:%\\[\\]-]+|address=\\([^/?]*\\))(?<end>(?:/(?!/)|\\?).*)?");

  private NodeList() {}

  /** Returns the text of each node. One comma may end the list. */
  static List<String> split(String text) {
    List<String> pieces = List.of(COMMA.split(text.replaceFirst("(?<!\\\\),\\s*$", ""), -1));
    List<String> items = new ArrayList<>();
    for (int from = 0; from < pieces.size(); ) {
      int to = endOfHosts(pieces, from);
      items.add(String.join(",", pieces.subList(from, to)));
      from = to;
    }
    for (int i = 1; i < items.size(); i++) {
      if (isCut(items.get(i - 1), items.subList(i, items.size()))) {
        throw new InputException(
            ("item %d of the node list may have a comma in its address: if so, write it as '\\,';"
                    + " if not, put that node last, or use a nodes file")
                .formatted(i));
      }
    }
    return items;
  }

  /** Returns the index after the last piece of the node that starts at this one. */
  private static int endOfHosts(List<String> pieces, int from) {
    Matcher address = AMONG_HOSTS.matcher(pieces.get(from));
    if (!address.matches()) {
      return from + 1;
    }
    int next = from + 1;
    for (; next < pieces.size(); next++) {
      Matcher host = HOST.matcher(pieces.get(next));
      if (!host.matches()) {
        break;
      }
      if (host.group("end") != null) {
        return next + 1;
      }
    }
    // A sentinel's address is wrong without its slash, and is then best refused whole.
    return address.group("scheme").startsWith("jdbc") ? from + 1 : next;
  }

  /** The rest of a password or of a list of hosts must not turn into a node's name. */
  private static boolean isCut(String before, List<String> rest) {
    String item = rest.get(0);
    boolean addressed = before.contains("=") || NodeText.isAddress(before);
    boolean starts = NodeText.isAddress(item.substring(item.indexOf('=') + 1).strip());
    return addressed && !starts && (holdsSecret(before, rest) || item.contains("/"));
  }

  private static boolean holdsSecret(String cutItem, List<String> rest) {
    return Secrets.hide(cutItem + "x").endsWith("***")
        || rest.stream()
            .takeWhile(item -> !item.contains("://"))
            .anyMatch(item -> item.contains("@"));
  }
}
