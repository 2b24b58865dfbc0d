package dev.ringway.cli.option;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import dev.ringway.proxy.ProxyOptions;
import dev.ringway.store.ReadFrom;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the proxy treats its clients. A password is never an argument, which others could read. */
public final class ServingOptions {
  private static final String PASSWORD_VARIABLE = "RINGWAY_PROXY_PASSWORD";
  private static final Pattern HOST_AND_PORT = Pattern.compile("(?:(.+)?:)?(\\d{1,5})");

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "Clients must give the password in this file, or else in " + PASSWORD_VARIABLE + ".")
  @Nullable String passwordFile;

  @Option(names = "--allow-no-password", description = "Listen beyond loopback without a password.")
  boolean open;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Speak TLS to clients, with this PEM chain.")
  @Nullable String certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its key, as PKCS #8 PEM.")
  @Nullable String key;

  @Option(
      names = "--metrics",
      paramLabel = "ADDRESS",
      description = "Serve /metrics and /health on HOST:PORT, or a PORT on loopback.")
  @Nullable String metrics;

  @Option(
      names = "--timeout",
      paramLabel = "MS",
      description = "How long a shard may be silent. Default: 5000.")
  @Nullable Long timeout;

  @Option(names = "--max-connections", paramLabel = "N", description = "Default: 20000.")
  @Nullable Integer maxConnections;

  @Option(
      names = "--allow-admin",
      description = "Let clients send FLUSHDB, FLUSHALL and any CONFIG SET.")
  boolean admin;

  @Option(
      names = "--cross-node",
      paramLabel = "HOW",
      description =
          "What to do with a transaction, rename or set operation over several nodes: refuse it"
              + " (the default), or split it, which is atomic only on each node.")
  String crossNode = "refuse";

  @Option(
      names = "--read-from",
      paramLabel = "WHERE",
      description =
          "Where commands that only read go: primary (the default), prefer-replica or any. A"
              + " replica's answer can be out of date.")
  String readFrom = "primary";

  @Option(
      names = "--max-value",
      paramLabel = "MIB",
      description =
          "The largest request or reply, in MiB. Default: 32. More needs a heap of eight times as"
              + " much.")
  @Nullable Integer maxValue;

  public static SocketAddress address(String text) {
    return text.startsWith("/") ? UnixDomainSocketAddress.of(text) : inet(text);
  }

  public static String shown(SocketAddress address) {
    if (address instanceof InetSocketAddress inet) {
      String host = inet.getHostString();
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + inet.getPort();
    }
    return address.toString();
  }

  public boolean hasMetrics() {
    return metrics != null;
  }

  public boolean hasPassword() {
    return passwordFile != null || System.getenv(PASSWORD_VARIABLE) != null;
  }

  public boolean allowsNoPassword() {
    return open;
  }

  public ProxyOptions applyTo(ProxyOptions options) {
    String password = password(passwordFile);
    if (password != null) {
      options.password(password);
    }
    if (open) {
      options.allowNoPassword();
    }
    if (admin) {
      options.allowAdmin();
    }
    switch (crossNode) {
      case "split" -> options.splitAcrossNodes();
      case "refuse" -> {}
      default ->
          throw new InputException("--cross-node is refuse or split, not " + quote(crossNode));
    }
    options.readFrom(
        switch (readFrom) {
          case "primary" -> ReadFrom.PRIMARY;
          case "prefer-replica" -> ReadFrom.PREFER_REPLICA;
          case "any" -> ReadFrom.ANY;
          default ->
              throw new InputException(
                  "--read-from is primary, prefer-replica or any, not " + quote(readFrom));
        });
    if (maxValue != null) {
      options.maxValueBytes((long) maxValue << 20);
    }
    if (certificate != null && key != null) {
      options.tls(FileNames.path(certificate), FileNames.path(key));
    } else if (certificate != null || key != null) {
      throw new InputException("--tls-cert and --tls-key go together");
    }
    if (metrics != null) {
      options.metrics(inet(metrics));
    }
    if (timeout != null) {
      options.timeout(Duration.ofMillis(timeout));
    }
    return maxConnections == null ? options : options.maxConnections(maxConnections);
  }

  /** Returns the clients' password from a file, or else from the environment. */
  static @Nullable String password(@Nullable String file) {
    return file != null ? read(file) : System.getenv(PASSWORD_VARIABLE);
  }

  private static InetSocketAddress inet(String text) {
    Matcher parts = HOST_AND_PORT.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
      throw new InputException(quote(text) + " is not HOST:PORT or PORT");
    }
    return new InetSocketAddress(
        parts.group(1) == null ? "127.0.0.1" : parts.group(1), Integer.parseInt(parts.group(2)));
  }

  private static String read(String file) {
    try {
      return Files.readString(FileNames.path(file))
          .replace("\uFEFF", "")
          .lines()
          .findFirst()
          .orElse("");
    } catch (IOException e) {
      throw new InputException("cannot read " + file + ": " + FileNames.reason(e));
    }
  }
}
