package dev.ringway.redis;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private Set<String> promotable = Set.of();
  private long countedVersion;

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
      long version = Math.min(version(last.get(0)), version(last.get(2)));
      return new Belief(
          Link.text(primary.get(0)),
          Integer.parseInt(Link.text(primary.get(1))),
          version,
          countPromotable(version, Link.list(last.get(3))));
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

  /**
   * A replica counts from when the sentinel has reached it until the sentinel takes it to be down.
   * Being promoted cuts it off for a moment, and that is just when it must not be overlooked.
   */
  private int countPromotable(long version, List<?> replicas) {
    Set<String> earlier = version == countedVersion ? promotable : Set.of();
    promotable = new HashSet<>();
    countedVersion = version;
    for (Object entry : replicas) {
      Map<String, Object> replica = Link.fields(entry);
      String name = Link.text(replica.get("name"));
      String flags = Link.text(replica.get("flags"));
      boolean reached =
          earlier.contains(name) || flags.contains("promoted") || !flags.contains("disconnected");
      if (reached
          && !flags.contains("s_down")
          && !Link.text(replica.get("slave-priority")).equals("0")) {
        promotable.add(name);
      }
    }
    return promotable.size();
  }
}
