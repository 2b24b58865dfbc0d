package dev.ringway.cli.option;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.daemon.Log;
import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** twemproxy's own flags, and under its name the defaults of its Debian package. */
public final class DaemonOptions {
  private static final String USUAL_FILE = "/etc/nutcracker/nutcracker.yml";
  private static final String USUAL_LOG = "/var/log/nutcracker/nutcracker.log";
  private static final String USUAL_PID_FILE = "/run/nutcracker/nutcracker.pid";
  private static final int USUAL_PORT = 22222;
  private static final int USUAL_LEVEL = 5;

  /** The launcher gives this when it is started through a link named nutcracker. */
  @Option(names = "--as-nutcracker", hidden = true)
  boolean asNutcracker;

  @Option(
      names = {"-c", "--conf-file"},
      paramLabel = "FILE",
      description = "A nutcracker.yml, in place of CLUSTER. The next ten options go with it.")
  @Nullable String file;

  @Option(
      names = {"-t", "--test-conf"},
      description = "Only check that file, and list what behaves differently.")
  boolean test;

  @Option(
      names = {"-d", "--daemonize"},
      description = "Go into the background once the pools are served.")
  boolean background;

  @Option(
      names = {"-v", "--verbose"},
      paramLabel = "N",
      description = "The log's level, from 0 to 11. Default: 5.")
  @Nullable Integer level;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Log to this file. Default: standard error.")
  @Nullable String log;

  @Option(
      names = {"-s", "--stats-port"},
      paramLabel = "PORT",
      description = "Serve twemproxy's statistics on this port.")
  @Nullable Integer port;

  @Option(
      names = {"-a", "--stats-addr"},
      paramLabel = "HOST",
      description = "Their address. Default: 127.0.0.1.")
  @Nullable String host;

  @Option(
      names = {"-i", "--stats-interval"},
      paramLabel = "MS",
      description = "Has no effect: statistics are always fresh.")
  @Nullable Integer interval;

  @Option(
      names = {"-p", "--pid-file"},
      paramLabel = "FILE",
      description = "Keep the process's id in this file.")
  @Nullable String pidFile;

  @Option(
      names = {"-m", "--mbuf-size"},
      paramLabel = "BYTES",
      description = "Has no effect: buffers fit what they hold.")
  @Nullable Integer bufferSize;

  @Option(
      names = {"-D", "--describe-stats"},
      description = "Only list the statistics.")
  boolean describe;

  /** Throws if a flag has a value that it cannot have, or lacks the file that it goes with. */
  public void check() {
    boolean given =
        test
            || background
            || Stream.of(level, log, port, host, interval, pidFile, bufferSize)
                .anyMatch(Objects::nonNull);
    if (given && file().isEmpty()) {
      throw new InputException("-t, -d, -v, -o, -s, -a, -i, -p and -m go with -c FILE");
    }
    requireWithin("-v", level, 0, Integer.MAX_VALUE);
    requireWithin("-s", port, 1, 65_535);
    requireWithin("-i", interval, 0, Integer.MAX_VALUE);
    requireWithin("-m", bufferSize, 512, 16 << 20);
  }

  public boolean asNutcracker() {
    return asNutcracker;
  }

  public boolean onlyTests() {
    return test;
  }

  public boolean onlyDescribes() {
    return describe;
  }

  public boolean inBackground() {
    return background;
  }

  public int level() {
    return Math.min(Log.MAX_LEVEL, Objects.requireNonNullElse(level, USUAL_LEVEL));
  }

  public Optional<String> file() {
    return givenOr(file, USUAL_FILE);
  }

  public Optional<Path> log() {
    return givenOr(log, USUAL_LOG).map(FileNames::path);
  }

  /** Only Debian's init script makes the usual file's folder, and it gives {@code -d}. */
  public Optional<Path> pidFile() {
    return (background ? givenOr(pidFile, USUAL_PID_FILE) : Optional.ofNullable(pidFile))
        .map(FileNames::path);
  }

  public Optional<InetSocketAddress> statistics() {
    Optional<InetSocketAddress> address =
        givenOr(port, USUAL_PORT)
            .map(at -> new InetSocketAddress(Objects.requireNonNullElse(host, "127.0.0.1"), at));
    if (address.isPresent() && address.get().isUnresolved()) {
      throw new InputException("-a: unknown host " + quote(address.get().getHostString()));
    }
    return address;
  }

  /** Returns what these flags do here that they would not do to twemproxy. */
  public List<String> differences() {
    List<String> found = new ArrayList<>();
    if (statistics().isEmpty()) {
      found.add("there is no statistics port without -s");
    } else if (host == null) {
      found.add("the statistics port is on 127.0.0.1, unless -a gives another address");
    }
    if (interval != null) {
      found.add("-i has no effect: statistics are always fresh");
    }
    if (bufferSize != null) {
      found.add("-m has no effect: buffers fit what they hold");
    }
    return found;
  }

  private <T> Optional<T> givenOr(@Nullable T given, T usual) {
    return Optional.ofNullable(given == null && asNutcracker ? usual : given);
  }

  private static void requireWithin(String flag, @Nullable Integer value, int least, int most) {
    if (value != null && (value < least || value > most)) {
      throw new InputException("%s must be from %d to %d".formatted(flag, least, most));
    }
  }
}
