package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NginxSyntax.Directive;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servers of an nginx {@code upstream} that has {@code hash ... consistent}. */
final class NginxFile {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?m)(^|;)\\h*+(upstream\\s++[^\\s{]++|http|stream|events|server)\\s*+(#.*+\\s*+)?\\{");

  private NginxFile() {}

  static boolean recognises(Document document) {
    return BLOCK.matcher(document.text()).find();
  }

  static NodeSet read(Document document, @Nullable String wanted) {
    List<Directive> all = upstreams(NginxSyntax.parse(document)).toList();
    if (all.isEmpty()) {
      throw document.error("no upstream block in it; `nginx -T` prints the included files too");
    }
    List<Directive> consistent = all.stream().filter(NginxFile::isConsistent).toList();
    List<Directive> offered = wanted == null && !consistent.isEmpty() ? consistent : all;
    Directive upstream = Choice.among(offered, NginxFile::name, wanted, "upstream", document);
    if (!isConsistent(upstream)) {
      throw document.error(
          upstream.line(),
          "upstream %s has no 'hash ... consistent', so it does not place keys on a ring"
              .formatted(quote(name(upstream))));
    }
    return NodeSet.of(servers(document, upstream), Strategy.named("nginx"), List.of());
  }

  private static List<Node> servers(Document document, Directive upstream) {
    Map<String, Node> servers = new LinkedHashMap<>();
    for (Directive directive : upstream.block()) {
      long line = directive.line();
      List<String> words = directive.words();
      if (directive.name().equals("include")) {
        throw document.error(line, "includes are not followed; put the servers in the block");
      }
      if (directive.name().equals("server")) {
        Node node = document.at(line, () -> server(words));
        // nginx passes a down server's keys to the next point, just as if it were not listed.
        if (words.contains("down") || words.contains("backup")) {
          document.warn(line, "left out " + quote(node.name()) + ", which is down or a backup");
        } else {
          // A server listed twice repeats its points, so the greater weight is all that counts.
          servers.merge(node.name(), node, (a, b) -> a.weight() >= b.weight() ? a : b);
        }
      } else if (words.contains("server") && directive.name().equals("hash")) {
        throw document.error(line, "a ';' is missing");
      }
    }
    if (servers.isEmpty()) {
      throw document.error(upstream.line(), "the upstream has no server that is up");
    }
    return List.copyOf(servers.values());
  }

  private static Node server(List<String> words) {
    if (words.size() < 2) {
      throw new InputException("a server needs an address");
    }
    Node node = Node.of(words.get(1));
    for (String parameter : words.subList(2, words.size())) {
      if (parameter.equals("server")) {
        throw new InputException("a ';' is missing");
      }
      if (parameter.startsWith("weight=")) {
        node = node.withWeight(NodeText.wholeWeight(parameter.substring("weight=".length())));
      }
    }
    return node;
  }

  private static Stream<Directive> upstreams(List<Directive> directives) {
    return directives.stream()
        .flatMap(
            directive ->
                directive.name().equals("upstream") && directive.words().size() == 2
                    ? Stream.of(directive)
                    : upstreams(directive.block()));
  }

  private static boolean isConsistent(Directive upstream) {
    return upstream.block().stream()
        .anyMatch(inner -> inner.name().equals("hash") && inner.words().indexOf("consistent") == 2);
  }

  private static String name(Directive upstream) {
    return upstream.words().get(1);
  }
}
