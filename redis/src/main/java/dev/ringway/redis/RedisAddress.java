package dev.ringway.redis;

import dev.ringway.Node;
import dev.ringway.store.spi.Credentials;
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
 * A parsed {@code redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DB][?OPTIONS]}, {@code
 * redis[s]+sentinel://[[USER]:PASSWORD@]HOST:PORT[,HOST:PORT...]/NAME[/DB][?OPTIONS]} or {@code
 * redis+unix://[[USER]:PASSWORD@]/PATH[?OPTIONS]}.
 */
public final class RedisAddress {
  static final String CLUSTER_MODE = "is in cluster mode; a shard is a standalone Redis";

  private static final String HOST = "(?:\\[[^]]+]|[^:,/?@\\[]+)(?::\\d{1,5})?";
  private static final String DATABASE_AND_OPTIONS = "(?:/(?<db>\\d{1,9})?)?(?:\\?(?<options>.*))?";
  private static final Pattern TCP =
      Pattern.compile("rediss?://(?:(?<user>.*)@)?(?<hosts>" + HOST + ")" + DATABASE_AND_OPTIONS);
  private static final Pattern SENTINEL =
      Pattern.compile(
          "rediss?\\+sentinel://(?:(?<user>[^?]*)@)?(?<hosts>%s(?:,%s){0,31})/(?<name>[^/?@]+)%s"
              .formatted(HOST, HOST, DATABASE_AND_OPTIONS));
  private static final Pattern UNIX =
      Pattern.compile("redis\\+unix://(?:(?<user>[^/].*)@)?(?<hosts>/[^?]+)(?:\\?(?<options>.*))?");
  private static final Map<String, String> OPTIONS =
      Map.of(
          "db", "\\d{1,9}",
          "timeout", "[1-9]\\d{0,6}",
          "wait", "\\d{1,2}",
          "max-lag", "[5-9]\\d\\d|[1-9]\\d{3,5}",
          "sentinel-user", ".+",
          "sentinel-password", ".+",
          // Addresses that were stored with this still open; it has no effect.
          "move", "migrate|relay",
          "ca", ".+",
          "cert", ".+",
          "key", ".+");

  /** A server's name and port, or the path of its socket. */
  record HostAndPort(String host, int port) {}

  private final Node node;
  private final boolean unix;
  private final boolean tls;
  private final List<HostAndPort> hosts = new ArrayList<>();
  private final int waitsFor;
  private final String primaryName;
  private final Credentials credentials;
  private final Credentials sentinelCredentials;
  private final Map<String, String> options = new HashMap<>();

  /** Parses a node's address, or throws {@link IllegalArgumentException}. */
  public RedisAddress(Node node) {
    this.node = node;
    String address = node.address().orElse("");
    boolean sentinel = address.matches("(?s)rediss?\\+sentinel:.*");
    this.unix = address.startsWith("redis+unix:");
    this.tls = address.startsWith("rediss");
    Matcher parts = (unix ? UNIX : sentinel ? SENTINEL : TCP).matcher(address);
    if (!parts.matches()) {
      throw invalid(
          node,
          sentinel
              ? "write redis+sentinel://[[USER]:PASSWORD@]HOST:PORT[,HOST:PORT...]/NAME[/DB]"
              : "write redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]");
    }
    if (unix) {
      hosts.add(new HostAndPort(parts.group("hosts"), 0));
    } else {
      for (String host : parts.group("hosts").split(",", -1)) {
        hosts.add(hostAndPort(node, host, sentinel ? 26_379 : 6379));
      }
    }
    this.primaryName = sentinel ? parts.group("name") : "";
    this.credentials =
        Credentials.ofUserInfo(Objects.requireNonNullElse(parts.group("user"), ""))
            .orEnvironment("RINGWAY_REDIS");
    if (!unix && parts.group("db") != null) {
      options.put("db", parts.group("db"));
    }
    if (parts.group("options") != null) {
      readOptions(node, parts.group("options"), sentinel, options);
    }
    if (options.containsKey("cert") != options.containsKey("key")
        || (!tls && (options.containsKey("ca") || options.containsKey("cert")))) {
      throw invalid(node, "ca, cert and key need rediss://, and cert and key go together");
    }
    this.waitsFor = Integer.parseInt(options.getOrDefault("wait", "0"));
    this.sentinelCredentials =
        new Credentials(
                Credentials.part(options.getOrDefault("sentinel-user", "")),
                Credentials.part(options.getOrDefault("sentinel-password", "")))
            .orEnvironment("RINGWAY_SENTINEL");
  }

  /** Returns whether an address has one of the Redis schemes. */
  public static boolean accepts(String address) {
    return address.matches("(?s)redis(s|s?\\+sentinel|\\+unix)?://.*");
  }

  /** Returns a text that is equal for addresses which differ only in their database or login. */
  public String server() {
    return hosts + primaryName;
  }

  /** Returns how many replicas must have a write before it is acknowledged. */
  public int waitsFor() {
    return waitsFor;
  }

  /** Returns how far behind a replica may be and still be read. */
  Duration maxLag() {
    return Duration.ofMillis(Long.parseLong(options.getOrDefault("max-lag", "2000")));
  }

  /** Returns whether the first release can parse this address. */
  boolean knownToOlderMembers() {
    return primaryName.isEmpty() && !options.containsKey("wait") && !options.containsKey("max-lag");
  }

  /** Returns what finds the server, and calls {@code moved} when that has become another. */
  Locator locator(Duration timeout, Runnable moved) {
    HostAndPort first = hosts.get(0);
    if (unix) {
      return () -> new Endpoint(first.host(), 0, UnixDomainSocketAddress.of(first.host()));
    }
    return primaryName.isEmpty()
        ? new NameLocator(first.host(), first.port(), moved)
        : new SentinelLocator(this, timeout, moved);
  }

  List<HostAndPort> sentinels() {
    return List.copyOf(hosts);
  }

  /** Returns what the sentinels call the primary. */
  String primaryName() {
    return primaryName;
  }

  List<List<String>> sentinelLogin() {
    return authentication(sentinelCredentials);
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
    List<List<String>> commands = new ArrayList<>(authentication(credentials));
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
    return sentinelCredentials.scrub(
        credentials.scrub(error.replaceFirst("(?s), with args beginning.*", "")));
  }

  private String database() {
    return options.getOrDefault("db", "0");
  }

  private static List<List<String>> authentication(Credentials given) {
    String password = Objects.requireNonNullElse(given.password(), "");
    if (given.user() != null) {
      return List.of(List.of("AUTH", given.user(), password));
    }
    return password.isEmpty() ? List.of() : List.of(List.of("AUTH", password));
  }

  private static HostAndPort hostAndPort(Node node, String text, int usualPort) {
    int colon = text.endsWith("]") ? -1 : text.lastIndexOf(':');
    int port = colon < 0 ? usualPort : Integer.parseInt(text.substring(colon + 1));
    if (port < 1 || port > 65_535) {
      throw invalid(node, "a port is from 1 to 65535");
    }
    return new HostAndPort(
        (colon < 0 ? text : text.substring(0, colon)).replaceAll("^\\[|]$", ""), port);
  }

  private static void readOptions(
      Node node, String text, boolean sentinel, Map<String, String> options) {
    for (String option : text.split("&", -1)) {
      String[] pair = option.split("=", 2);
      if (pair.length < 2
          || !pair[1].matches(OPTIONS.getOrDefault(pair[0], "(?!)"))
          || (!sentinel && pair[0].startsWith("sentinel-"))) {
        throw invalid(
            node,
            "the options are db=N, timeout=MS, wait=N, max-lag=MS (at least 500), ca, cert and key,"
                + " and with sentinels sentinel-user and sentinel-password");
      }
      options.put(pair[0], pair[1]);
    }
  }

  private static IllegalArgumentException invalid(Node node, String remedy) {
    return new IllegalArgumentException(
        "node '%s' has no valid Redis address (%s): %s"
            .formatted(node.name(), node.displayAddress().orElse("none"), remedy));
  }
}
