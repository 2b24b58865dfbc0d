package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NginxSyntax.Directive;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servers of an nginx {@code upstream} that has {@code hash ... consistent}. */
final class NginxFile {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?m)(^|;)\\h*+(upstream\\s++[^\\s{]++|http|stream|events|server)\\s*+(#.*+\\s*+)?\\{");

  /** Of these directives, nginx obeys the last in a block. */
  private static final Set<String> METHODS =
      Set.of(
          "balancer_by_lua_block",
          "balancer_by_lua_file",
          "hash",
          "ip_hash",
          "least_conn",
          "least_time",
          "random");

  /** An upstream, and the {@code http} or {@code stream} block that it is in, if any. */
  private record Upstream(String context, Directive block) {
    String name() {
      return block.words().get(1);
    }

    String fullName() {
      return context.isEmpty() ? name() : context + "/" + name();
    }

    Optional<Directive> method() {
      return block.block().stream()
          .filter(inner -> METHODS.contains(inner.name()))
          .reduce((earlier, later) -> later);
    }

    boolean isConsistent() {
      return method().filter(NginxFile::isConsistentHash).isPresent();
    }
  }

  private NginxFile() {}

  static boolean recognises(Document document) {
    return BLOCK.matcher(document.text()).find();
  }

  static NodeSet read(Document document, @Nullable String wanted) {
    List<Upstream> all = upstreams(NginxSyntax.parse(document), "").toList();
    if (all.isEmpty()) {
      throw document.error("no upstream block in it; `nginx -T` prints the included files too");
    }
    List<Upstream> consistent = all.stream().filter(Upstream::isConsistent).toList();
    List<Upstream> offered = wanted == null && !consistent.isEmpty() ? consistent : all;
    Map<String, Long> uses =
        all.stream().collect(Collectors.groupingBy(Upstream::name, Collectors.counting()));
    Function<Upstream, String> label =
        one ->
            uses.getOrDefault(one.name(), 0L) > 1 || one.fullName().equals(wanted)
                ? one.fullName()
                : one.name();
    Upstream upstream = Choice.among(offered, label, wanted, "upstream", document);
    if (!upstream.isConsistent()) {
      throw notARing(upstream, document);
    }
    return NodeSet.of(servers(document, upstream.block()), Strategy.named("nginx"), List.of());
  }

  private static InputException notARing(Upstream upstream, Document document) {
    String problem = "upstream %s %s, so it does not place keys on a ring";
    if (upstream.block().block().stream().noneMatch(NginxFile::isConsistentHash)) {
      return document.error(
          upstream.block().line(),
          problem.formatted(quote(upstream.name()), "has no 'hash ... consistent'"));
    }
    Directive last = upstream.method().orElseThrow();
    return document.error(
        last.line(),
        problem.formatted(
            quote(upstream.name()),
            "has "
                + quote(last.name())
                + " after 'hash ... consistent', and nginx uses the later"));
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

  static Node server(List<String> words) {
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

  private static Stream<Upstream> upstreams(List<Directive> directives, String context) {
    return directives.stream()
        .flatMap(
            directive ->
                directive.name().equals("upstream") && directive.words().size() == 2
                    ? Stream.of(new Upstream(context, directive))
                    : upstreams(directive.block(), directive.name()));
  }

  private static boolean isConsistentHash(Directive directive) {
    return directive.name().equals("hash") && directive.words().indexOf("consistent") == 2;
  }
}
