package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** twemproxy's {@code nutcracker.yml}. */
public final class NutcrackerFile {
  private static final Pattern SETTING =
      Pattern.compile("(?m)^\\h++\"?(servers|listen|distribution)\"?\\h*+:(\\h|$)");
  private static final Pattern SERVER = Pattern.compile("(\\S+):([^:\\s]+)(?: +(\\S+))?");
  private static final Pattern HOST_AND_PORT = Pattern.compile("(.+):(\\d{1,5})");
  private static final String DEFAULT_PORT = ":11211";

  /** twemproxy's other settings. Any name beyond these is likely a misspelling that matters. */
  private static final List<String> KNOWN =
      List.of(
          "backlog",
          "client_connections",
          "tcpkeepalive",
          "reuseport",
          "preconnect",
          "auto_eject_hosts",
          "server_connections",
          "server_retry_timeout",
          "server_failure_limit");

  private final Document document;

  /** The settings not yet read. */
  private final Map<String, YamlTree> settings;

  private NutcrackerFile(Document document, YamlTree pool) {
    this.document = document;
    this.settings = pool.entries("a pool's settings, indented under its name");
  }

  /** Returns every pool of a file, in order. */
  public static List<NutcrackerPool> pools(TextFiles files, String file) {
    Document document = Document.read(files, file);
    List<NutcrackerPool> pools = new ArrayList<>();
    trees(document).forEach((name, tree) -> pools.add(pool(document, name, tree)));
    return List.copyOf(pools);
  }

  static boolean recognises(Document document) {
    return SETTING.matcher(document.text()).find();
  }

  static NodeSet read(Document document, @Nullable String wanted) {
    Map.Entry<String, YamlTree> chosen =
        Choice.among(
            List.copyOf(trees(document).entrySet()), Map.Entry::getKey, wanted, "pool", document);
    NutcrackerPool pool = pool(document, chosen.getKey(), chosen.getValue());
    Placement placement = document.at(chosen.getValue().line(), pool::placement);
    return NodeSet.of(pool.nodes(), placement.strategy(), List.of());
  }

  private static Map<String, YamlTree> trees(Document document) {
    String expected = "pools, each a name with its settings under it";
    Map<String, YamlTree> top = YamlTree.parse(document).entries(expected);
    // A fork of twemproxy keeps its pools under "pools", beside settings under "global".
    YamlTree nested = top.get("pools");
    return nested != null && nested.holdsOnlyMappings() ? nested.entries(expected) : top;
  }

  private static NutcrackerPool pool(Document document, String name, YamlTree tree) {
    return new NutcrackerFile(document, tree).pool(name, tree.line());
  }

  private NutcrackerPool pool(String name, long line) {
    Optional<String> listen = take("listen", text -> text);
    boolean redis = take("redis", NutcrackerFile::flag).orElse(false);
    Optional<String> password = take("redis_auth", text -> text);
    int database = take("redis_db", NutcrackerFile::number).orElse(0);
    if (database != 0 && password.isPresent()) {
      document.warn(
          line,
          "twemproxy 0.5.0 ignores redis_db beside redis_auth, and Ringway does not: if this pool's keys are in database 0, take redis_db out");
    }
    Optional<Duration> timeout = take("timeout", text -> Duration.ofMillis(number(text)));
    Optional<Strategy> strategy = strategy();
    YamlTree servers = settings.remove("servers");
    if (servers == null) {
      throw document.error(line, "pool " + quote(name) + " has no 'servers'");
    }
    NodeCollector collected = new NodeCollector(document);
    for (YamlTree server :
        servers.items("a list of servers, each on a line that starts with '-'")) {
      String text = server.text("HOST:PORT:WEIGHT, and perhaps a name");
      collected.add(
          server.line(),
          () -> redis ? server(text, password.orElse(null), database) : memcached(text));
    }
    Map<String, String> others = new HashMap<>();
    KNOWN.forEach(known -> take(known, text -> text).ifPresent(text -> others.put(known, text)));
    settings.forEach(
        (setting, value) ->
            document.warn(value.line(), "twemproxy has no setting " + quote(setting)));
    List<Node> served = collected.nodes();
    // Only the proxy can use a memcached server. To every other command its node is just a name.
    List<Node> nodes =
        redis ? served : served.stream().map(node -> node.withAddress(null)).toList();
    return new NutcrackerPool(
        name,
        listen,
        redis,
        password,
        database,
        timeout,
        Map.copyOf(others),
        strategy,
        nodes,
        served);
  }

  private Optional<Strategy> strategy() {
    String name = take("distribution", NutcrackerFile::strategyName).orElse("twemproxy");
    Strategy plain = Strategy.named(name.isEmpty() ? "twemproxy" : name);
    Strategy hashed = take("hash", text -> plain.withHash(NodeText.trim(text))).orElse(plain);
    Strategy tagged = take("hash_tag", hashed::withHashTag).orElse(hashed);
    return name.isEmpty() ? Optional.empty() : Optional.of(tagged);
  }

  private <T> Optional<T> take(String setting, Function<String, T> parser) {
    YamlTree value = settings.remove(setting);
    if (value == null) {
      return Optional.empty();
    }
    String text = value.text("a value for '" + setting + "', in quotes if it has brackets");
    return Optional.of(document.at(value.line(), () -> parser.apply(text)));
  }

  /** Names the node so that the strategy derives from it the label that twemproxy would use. */
  static Node server(String text, @Nullable String password, int database) {
    Matcher server = SERVER.matcher(NodeText.trim(text));
    boolean unix = text.startsWith("/");
    Matcher tcp = HOST_AND_PORT.matcher(server.matches() ? server.group(1) : "");
    if (!server.matches() || (!unix && !tcp.matches())) {
      throw new InputException("expected HOST:PORT:WEIGHT or /PATH:WEIGHT, and perhaps a name");
    }
    String where = server.group(1);
    String name = server.group(3);
    if (name == null) {
      // twemproxy labels a socket by its path and the colon after it.
      name = unix ? where + ":" : where;
    } else if (name.endsWith(DEFAULT_PORT)) {
      // The strategy drops one default port, which twemproxy keeps in a name that was given.
      name += DEFAULT_PORT;
    }
    return Node.of(name, NodeText.wholeWeight(server.group(2)))
        .withAddress(
            unix
                ? RedisUrls.unix(where, password, database)
                : RedisUrls.tcp(tcp.group(1), tcp.group(2), password, database));
  }

  private static Node memcached(String text) {
    Node node = server(text, null, 0);
    return node.withAddress(node.address().orElseThrow().replaceFirst("^redis", "memcached"));
  }

  private static String strategyName(String distribution) {
    return switch (NodeText.trim(distribution)) {
      case "ketama" -> "twemproxy";
      case "modula" -> "twemproxy-modula";
      case "random" -> "";
      default ->
          throw new InputException(
              "distribution " + quote(distribution) + " is not ketama, modula or random");
    };
  }

  static boolean flag(String text) {
    return switch (NodeText.trim(text).toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new InputException(quote(text) + " is neither true nor false");
    };
  }

  static int number(String text) {
    if (!NodeText.trim(text).matches("\\d{1,9}")) {
      throw new InputException(quote(text) + " is not a whole number");
    }
    return Integer.parseInt(NodeText.trim(text));
  }
}
