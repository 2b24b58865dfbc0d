package dev.ringway.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.testing.Interception;
import java.io.IOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import redis.clients.jedis.Jedis;

/** Takes a part of the protocol out, from outside, to show that the tests notice. */
public enum Tampering {
  NONE,
  /** As a rebalancer, raises no fence. */
  NO_FENCE,
  /** As a rebalancer on Redis, raises the marker and trusts members to close their connections. */
  NO_KILL,
  /** As a rebalancer, switches without waiting for the last reports. */
  NO_BARRIER,
  /** As a rebalancer, leaves no epoch on a shard that it lets go of. */
  NO_TOMBSTONE,
  /** Cannot tell from the stored state that a change of address still owes its fence. */
  NO_OWED_FENCE,
  /** As a member, operates on a moving key's new owner without pulling the key. */
  NO_PULL,
  /** As a member, hears nothing from the registry unless it asks, like one that has just woken. */
  DEAF;

  /** A shard, other than one in SQL, that can lose what it remembers after its release. */
  public interface Erasable {
    void eraseTombstone();
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  public Store open(String location, StoreOptions options) {
    return new ClusterStore(Member.join(applyTo(Backends.at(location, options))));
  }

  public Backends applyTo(Backends real) {
    return this == NONE
        ? real
        : new Backends(
            real.location(),
            real.folder(),
            real.options(),
            () -> Interception.of(Registry.class, real.registry().get(), this::onRegistry),
            context -> tampered(Shard.class, real.shards().apply(tampered(context)), context));
  }

  /** An SQL shard also asks the registry whether a claim is too late. */
  private ShardContext tampered(ShardContext real) {
    return this != NO_TOMBSTONE
        ? real
        : new ShardContext(
            real.cluster(),
            real.node(),
            real.member(),
            real.options(),
            real.knownEpoch(),
            real.knownEpoch());
  }

  private <T> T tampered(Class<T> type, T real, ShardContext context) {
    return Interception.of(type, real, (method, call) -> onShard(real, context, method, call));
  }

  private Object onShard(Object shard, ShardContext context, String method, Interception.Call real)
      throws Throwable {
    return switch (name() + " " + method) {
      case "NO_FENCE fence", "NO_BARRIER barrier" -> null;
      case "NO_PULL handOver" -> 0;
      case "NO_KILL fence" -> raiseMarker(context);
      case "NO_TOMBSTONE release" -> {
        real.proceed();
        eraseTombstone(shard, context);
        yield null;
      }
      default ->
          method.equals("copyFrom")
              ? tampered(CopySource.class, (CopySource) real.proceed(), context)
              : real.proceed();
    };
  }

  private Object onRegistry(String method, Interception.Call real) throws Throwable {
    if (!method.equals("read")) {
      return real.proceed();
    }
    if (this == DEAF && Thread.currentThread().getName().equals("ringway-watcher")) {
      throw new StoreException("deaf");
    }
    Optional<?> found = (Optional<?>) real.proceed();
    return this == NO_OWED_FENCE && found.orElse(null) instanceof Registry.Document stored
        ? Optional.of(withoutOwedFence(stored))
        : found;
  }

  private static Registry.Document withoutOwedFence(Registry.Document stored) throws IOException {
    ObjectNode state = (ObjectNode) JSON.readTree(stored.text());
    return state.remove("unfenced") == null
        ? stored
        : new Registry.Document(state.toPrettyString(), stored.version());
  }

  private static void eraseTombstone(Object shard, ShardContext context) throws SQLException {
    if (shard instanceof Erasable erasable) {
      erasable.eraseTombstone();
      return;
    }
    try (Connection database = DriverManager.getConnection(context.address());
        Statement statement = database.createStatement()) {
      statement.execute("DELETE FROM ringway_departure");
    }
  }

  private static Object raiseMarker(ShardContext context) {
    try (Jedis redis = new Jedis(URI.create(context.address()), 30_000)) {
      return redis.hset("__ringway__", "epoch", "" + context.knownEpoch().getAsLong());
    }
  }
}
