package dev.ringway.proxy;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.ringway.proxy.net.ListenerSettings;
import dev.ringway.proxy.net.SocketTuning;
import dev.ringway.proxy.redis.session.RedisSettings;
import dev.ringway.proxy.route.Ejector;
import dev.ringway.store.ReadFrom;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Where and how a proxy listens. A builder: each setter returns it, and it is not thread-safe. */
public final class ProxyOptions {
  private static final int RESERVED_FILES = 200;
  private static final int USUAL_VALUE_BYTES = 32 << 20;

  private final SocketAddress address;
  private @Nullable String password;
  private boolean open;
  private boolean admin;
  private boolean split;
  private ReadFrom readFrom = ReadFrom.PRIMARY;
  private int maxValueBytes = USUAL_VALUE_BYTES;
  private @Nullable SslContext tls;
  private @Nullable InetSocketAddress metrics;
  private Duration timeout = Duration.ofSeconds(5);
  private int maxConnections = 20_000;
  private long memory = Runtime.getRuntime().maxMemory() / 3;
  private @Nullable Integer backlog;
  private boolean keepAlive;
  private @Nullable Set<PosixFilePermission> permissions;
  private Ejector.@Nullable Policy ejection;
  private boolean random;

  private ProxyOptions(SocketAddress address) {
    this.address = resolved(address);
  }

  /**
   * {@return options with no password, no TLS and no metrics}
   *
   * @param address an {@link InetSocketAddress} or a {@link java.net.UnixDomainSocketAddress}
   */
  public static ProxyOptions listeningOn(SocketAddress address) {
    return new ProxyOptions(address);
  }

  /**
   * {@return these options, making clients send AUTH first}
   *
   * @param password not empty
   */
  public ProxyOptions password(String password) {
    if (password.isEmpty()) {
      throw new IllegalArgumentException("the proxy's password must not be empty");
    }
    this.password = password;
    return this;
  }

  /** {@return these options, allowing an address beyond loopback although there is no password} */
  public ProxyOptions allowNoPassword() {
    this.open = true;
    return this;
  }

  /** {@return these options, letting clients send FLUSHDB, FLUSHALL and any CONFIG SET} */
  public ProxyOptions allowAdmin() {
    this.admin = true;
    return this;
  }

  /**
   * {@return these options, running transactions, renames and set operations whose keys are on
   * several nodes} They are then atomic on each node, but not as a whole.
   */
  public ProxyOptions splitAcrossNodes() {
    this.split = true;
    return this;
  }

  /**
   * {@return these options, with the servers that answer commands which only read} A client can
   * choose for itself, with READONLY and READWRITE.
   *
   * @param readFrom the primaries, unless this says otherwise
   */
  public ProxyOptions readFrom(ReadFrom readFrom) {
    this.readFrom = Objects.requireNonNull(readFrom);
    return this;
  }

  /**
   * {@return these options, with another limit than 32 MiB on one request or reply} A higher one
   * needs a heap of eight times as much.
   *
   * @param bytes from 64 KiB to 1 GiB
   */
  public ProxyOptions maxValueBytes(long bytes) {
    if (bytes < 64 << 10 || bytes > 1 << 30) {
      throw new IllegalArgumentException("the limit on values must be from 64 KiB to 1 GiB");
    }
    this.maxValueBytes = (int) bytes;
    return this;
  }

  /**
   * {@return these options, with TLS toward clients}
   *
   * @param certificate the certificate chain, as PEM
   * @param key its unencrypted PKCS #8 key, as PEM
   */
  public ProxyOptions tls(Path certificate, Path key) {
    try {
      this.tls = SslContextBuilder.forServer(certificate.toFile(), key.toFile()).build();
      return this;
    } catch (SSLException e) {
      throw new IllegalArgumentException(
          "cannot use " + certificate + " and " + key + " for TLS", e);
    }
  }

  /**
   * {@return these options, serving {@code /metrics} and {@code /health} over HTTP}
   *
   * @param address where to serve them
   */
  public ProxyOptions metrics(InetSocketAddress address) {
    this.metrics = resolved(address);
    return this;
  }

  /**
   * {@return these options, with another limit than 5 seconds on a shard's silence}
   *
   * @param timeout from 1 ms to an hour
   */
  public ProxyOptions timeout(Duration timeout) {
    if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0) {
      throw new IllegalArgumentException("the timeout must be from 1 ms to an hour");
    }
    this.timeout = timeout;
    return this;
  }

  /**
   * {@return these options, with another limit than 20,000 on clients} It is lowered to fit the
   * limit on open files.
   *
   * @param maxConnections at least 1
   */
  public ProxyOptions maxConnections(int maxConnections) {
    if (maxConnections < 1) {
      throw new IllegalArgumentException("the connection limit must be at least 1");
    }
    this.maxConnections = maxConnections;
    return this;
  }

  /**
   * {@return these options, with another limit than a third of the heap on buffered requests and
   * replies} Past it, the client that holds the most is disconnected.
   *
   * @param bytes at least 1 MiB
   */
  public ProxyOptions maxBufferedBytes(long bytes) {
    if (bytes < 1 << 20) {
      throw new IllegalArgumentException("the buffer limit must be at least 1 MiB");
    }
    this.memory = bytes;
    return this;
  }

  /**
   * {@return these options, with another limit than the system's on clients not yet accepted}
   *
   * @param connections at least 0
   */
  public ProxyOptions backlog(int connections) {
    if (connections < 0) {
      throw new IllegalArgumentException("the backlog must not be negative");
    }
    this.backlog = connections;
    return this;
  }

  /** {@return these options, having the system probe idle TCP clients} */
  public ProxyOptions keepAlive() {
    this.keepAlive = true;
    return this;
  }

  /**
   * {@return these options, with other permissions than the umask's for a Unix socket}
   *
   * @param permissions those of the socket's file
   */
  public ProxyOptions socketPermissions(Set<PosixFilePermission> permissions) {
    if (!(address instanceof UnixDomainSocketAddress)) {
      throw new IllegalArgumentException("only a Unix socket has permissions");
    }
    this.permissions = Set.copyOf(permissions);
    return this;
  }

  /**
   * {@return these options, placing keys without a failing node for a while} This is for a cache
   * with a fixed placement: the node's keys go missing, and come back stale.
   *
   * @param failures how many in a row eject a node, at least 1
   * @param absence how long it then stays out, at least 1 ms
   */
  public ProxyOptions ejectFailingNodes(int failures, Duration absence) {
    if (failures < 1 || absence.toMillis() < 1) {
      throw new IllegalArgumentException("ejection needs at least 1 failure, and 1 ms of absence");
    }
    this.ejection = new Ejector.Policy(failures, absence);
    return this;
  }

  /**
   * {@return these options, sending each request to a random node} This is for a fixed placement
   * whose nodes all hold the same keys.
   */
  public ProxyOptions distributeAtRandom() {
    this.random = true;
    return this;
  }

  ProxySettings settings(boolean clustered) {
    if (clustered && (ejection != null || random)) {
      throw new IllegalArgumentException(
          "only a fixed placement can eject nodes or choose them at random: a cluster's keys have owners");
    }
    if (address instanceof InetSocketAddress inet
        && !inet.getAddress().isLoopbackAddress()
        && password == null
        && !open) {
      throw new IllegalArgumentException(
          "%s:%d is beyond loopback, and there is no password: set one, or allow that with --allow-no-password (allowNoPassword)"
              .formatted(inet.getHostString(), inet.getPort()));
    }
    int clients = withinFileLimit(maxConnections);
    ListenerSettings listener =
        new ListenerSettings(
            address,
            new SocketTuning(backlog, keepAlive, permissions),
            tls,
            clients,
            memory,
            maxValueBytes);
    if (maxValueBytes > USUAL_VALUE_BYTES && listener.laneBytes() > memory) {
      throw new IllegalArgumentException(
          "values of %d MiB need more memory for buffers: start Java with -Xmx%dm or more%s"
              .formatted(
                  maxValueBytes >> 20,
                  (long) maxValueBytes >> 17,
                  clustered ? "" : " for each pool"));
    }
    if (readFrom != ReadFrom.PRIMARY && !clustered) {
      throw new IllegalArgumentException(
          "only a cluster's replicas can be read, not a fixed pool's");
    }
    return new ProxySettings(
        listener,
        new RedisSettings(password, clients, clustered, admin, split, readFrom, random),
        metrics,
        timeout,
        ejection);
  }

  /** Clients that used up the files would get no error, and cut the proxy off from its shards. */
  private static int withinFileLimit(int clients) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix) {
      long files = unix.getMaxFileDescriptorCount();
      return files <= 0
          ? clients
          : (int) Math.min(clients, Math.max(files / 2, files - RESERVED_FILES));
    }
    return clients;
  }

  private static <T extends SocketAddress> T resolved(T address) {
    if (address instanceof InetSocketAddress inet && inet.isUnresolved()) {
      throw new IllegalArgumentException("cannot listen on unknown host " + inet.getHostString());
    }
    return address;
  }
}
