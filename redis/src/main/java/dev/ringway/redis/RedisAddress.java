package dev.ringway.redis;

import dev.ringway.Node;
import dev.ringway.store.spi.Credentials;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;

/**
 * A parsed {@code redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DB][?OPTIONS]}, or {@code
 * redis+unix://[[USER]:PASSWORD@]/PATH[?OPTIONS]}.
 */
public final class RedisAddress {
  static final String CLUSTER_MODE = "is in cluster mode; a shard is a standalone Redis";

  private static final Pattern TCP =
      Pattern.compile(
          "rediss?://(?:(?<user>.*)@)?(?:\\[(?<ip6>[^]]+)]|(?<host>[^:/?@\\[]+))(?::(?<port>\\d{1,5}))?"
              + "(?:/(?<db>\\d{1,9})?)?(?:\\?(?<options>.*))?");
  private static final Pattern UNIX =
      Pattern.compile("redis\\+unix://(?:(?<user>[^/].*)@)?(?<host>/[^?]+)(?:\\?(?<options>.*))?");
  private static final Map<String, String> OPTIONS =
      Map.of(
          "db", "\\d{1,9}",
          "timeout", "[1-9]\\d{0,6}",
          // Addresses that were stored with this still open; it has no effect.
          "move", "migrate|relay",
          "ca", ".+",
          "cert", ".+",
          "key", ".+");

  private final Node node;
  private final boolean unix;
  private final boolean tls;
  private final String host;
  private final int port;
  private final Credentials credentials;
  private final Map<String, String> options = new HashMap<>();

  /** Parses a node's address, or throws {@link IllegalArgumentException}. */
  public RedisAddress(Node node) {
    this.node = node;
    String address = node.address().orElse("");
    this.unix = address.startsWith("redis+unix:");
    this.tls = address.startsWith("rediss:");
    Matcher parts = (unix ? UNIX : TCP).matcher(address);
    if (!parts.matches()) {
      throw invalid(node, "write redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]");
    }
    this.host = parts.group("host") != null ? parts.group("host") : parts.group("ip6");
    this.port = unix || parts.group("port") == null ? 6379 : Integer.parseInt(parts.group("port"));
    if (port < 1 || port > 65_535) {
      throw invalid(node, "a port is from 1 to 65535");
    }
    this.credentials =
        Credentials.ofUserInfo(Objects.requireNonNullElse(parts.group("user"), ""))
            .orEnvironment("RINGWAY_REDIS");
    if (!unix && parts.group("db") != null) {
      options.put("db", parts.group("db"));
    }
    if (parts.group("options") != null) {
      for (String option : parts.group("options").split("&", -1)) {
        String[] pair = option.split("=", 2);
        if (pair.length < 2 || !pair[1].matches(OPTIONS.getOrDefault(pair[0], "(?!)"))) {
          throw invalid(node, "the options are db=N, timeout=MS, and ca, cert and key");
        }
        options.put(pair[0], pair[1]);
      }
    }
    if (options.containsKey("cert") != options.containsKey("key")
        || (!tls && (options.containsKey("ca") || options.containsKey("cert")))) {
      throw invalid(node, "ca, cert and key need rediss://, and cert and key go together");
    }
  }

  /** Returns whether an address has one of the Redis schemes. */
  public static boolean accepts(String address) {
    return address.matches("(?s)redis(s|\\+unix)?://.*");
  }

  public String host() {
    return host;
  }

  public int port() {
    return port;
  }

  /** Returns where to connect, looking the host up anew. */
  public SocketAddress resolve() {
    return unix ? UnixDomainSocketAddress.of(host) : new InetSocketAddress(host, port);
  }

  /** Returns the address's own timeout, if it has one. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(options.get("timeout"))
        .map(ms -> Duration.ofMillis(Long.parseLong(ms)));
  }

  /** Returns what to trust and present, if the address asks for TLS. Reads the files anew. */
  public Optional<SSLContext> tls() {
    return tls
        ? Optional.of(Pem.context(node, options.get("ca"), options.get("cert"), options.get("key")))
        : Optional.empty();
  }

  /** Returns the commands with which any connection starts: AUTH and SELECT, where needed. */
  public List<List<String>> login() {
    List<List<String>> commands = new ArrayList<>();
    if (!secrets().isEmpty()) {
      commands.add(join("AUTH", secrets()));
    }
    if (!database().equals("0")) {
      commands.add(List.of("SELECT", database()));
    }
    return commands;
  }

  /** Returns what it means that a server answered a new connection with this error. */
  public String refusal(String error) {
    return error.startsWith("CLUSTERDOWN") || error.startsWith("MOVED")
        ? CLUSTER_MODE
        : Failures.busy(error).orElse("refused the connection: " + scrub(error));
  }

  /** Returns a server's error without the password, or the arguments that it may quote. */
  String scrub(String error) {
    return credentials.scrub(error.replaceFirst("(?s), with args beginning.*", ""));
  }

  private String database() {
    return options.getOrDefault("db", "0");
  }

  private List<String> secrets() {
    String password = Objects.requireNonNullElse(credentials.password(), "");
    if (credentials.user() != null) {
      return List.of(credentials.user(), password);
    }
    return password.isEmpty() ? List.of() : List.of(password);
  }

  private static List<String> join(String first, List<String> rest) {
    List<String> all = new ArrayList<>(List.of(first));
    all.addAll(rest);
    return all;
  }

  private static IllegalArgumentException invalid(Node node, String remedy) {
    return new IllegalArgumentException(
        "node '%s' has no valid Redis address (%s): %s"
            .formatted(node.name(), node.displayAddress().orElse("none"), remedy));
  }
}
