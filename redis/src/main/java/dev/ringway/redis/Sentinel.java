package dev.ringway.redis;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/** One sentinel, asked about one primary by one thread at a time. */
final class Sentinel {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  /**
   * What a sentinel believes.
   *
   * @param version rises with every failover, so the highest is the latest
   * @param promotable how many replicas it would choose among
   */
  record Belief(String host, int port, long version, int promotable) {
    boolean namesSameServer(Belief other) {
      return host.equals(other.host) && port == other.port;
    }
  }

  private final RedisAddress address;
  private final String shown;
  private final Locator locator;
  private volatile @Nullable Link link;

  Sentinel(RedisAddress address, RedisAddress.HostAndPort where) {
    this.address = address;
    this.shown = Endpoint.join(where.host(), where.port());
    this.locator = new NameLocator(where.host(), where.port(), () -> {});
  }

  /** Returns the sentinel's belief, or throws with a reason that names it. */
  Belief ask() throws IOException {
    try {
      Link open = link != null ? link : connect();
      String name = address.primaryName();
      // The address changes before the rest of the entry does, but together with the version.
      open.send("SENTINEL", "MASTER", name);
      open.send("SENTINEL", "GET-MASTER-ADDR-BY-NAME", name);
      open.send("SENTINEL", "MASTER", name);
      open.send("SENTINEL", "REPLICAS", name);
      List<@Nullable Object> replies = open.results();
      List<@Nullable Object> last = replies.subList(replies.size() - 4, replies.size());
      List<?> primary = Link.list(last.get(1));
      int promotable =
          (int)
              Link.list(last.get(3)).stream()
                  .map(Link::fields)
                  .filter(Sentinel::promotable)
                  .count();
      return new Belief(
          Link.text(primary.get(0)),
          Integer.parseInt(Link.text(primary.get(1))),
          Math.min(version(last.get(0)), version(last.get(2))),
          promotable);
    } catch (IOException | JedisConnectionException | JedisDataException e) {
      close();
      locator.doubt();
      Throwable reason = e.getCause() == null ? e : e.getCause();
      throw new IOException(shown + ": " + address.scrub(String.valueOf(reason.getMessage())));
    }
  }

  void close() {
    Link open = link;
    link = null;
    if (open != null) {
      open.wire().close();
    }
  }

  private Link connect() throws IOException {
    Link open =
        new Link(Wire.connectImpatiently(locator.locate(), address.tls(), TIMEOUT), Link.UNFENCED);
    link = open;
    address.sentinelLogin().forEach(open::send);
    return open;
  }

  private static long version(@Nullable Object entry) {
    return Long.parseLong(Link.text(Link.fields(entry).getOrDefault("config-epoch", 0)));
  }

  private static boolean promotable(Map<String, Object> replica) {
    return Link.text(replica.get("flags")).equals("slave")
        && !Link.text(replica.get("slave-priority")).equals("0");
  }
}
