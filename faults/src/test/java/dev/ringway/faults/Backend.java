package dev.ringway.faults;

import dev.ringway.testing.PgBouncer;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.SqlServer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The shards that a run uses. All but the embedded ones are coordinated by ZooKeeper. */
public enum Backend {
  EMBEDDED,
  REDIS,
  /** A Redis that forbids tracking, so that its keys are pulled and not copied. */
  REDIS_UNTRACKED,
  /** A Redis with allkeys-lru, kept at its limit. */
  REDIS_CACHE,
  POSTGRESQL,
  /** PostgreSQL behind PgBouncer in transaction mode. */
  PGBOUNCER,
  MARIADB,
  MYSQL;

  boolean isRedis() {
    return this == REDIS || this == REDIS_UNTRACKED || this == REDIS_CACHE;
  }

  public List<Host> start(int count, Consumer<AutoCloseable> cleanUp) {
    Function<String, Host> starter = starter(cleanUp);
    List<Host> hosts = IntStream.range(0, count).mapToObj(i -> starter.apply("n" + i)).toList();
    hosts.stream().map(Host::hop).filter(hop -> hop != null).forEach(cleanUp);
    return hosts;
  }

  private Function<String, Host> starter(Consumer<AutoCloseable> cleanUp) {
    if (this == EMBEDDED) {
      return Host::embedded;
    }
    if (isRedis()) {
      return name -> {
        RedisServer redis = RedisServer.start(redisOptions().split(" ", -1));
        cleanUp.accept(redis);
        return Host.at(name, redis.address(), redis.process());
      };
    }
    SqlServer sql =
        SqlServer.start(
            this == PGBOUNCER ? SqlServer.Kind.POSTGRESQL : SqlServer.Kind.valueOf(name()));
    cleanUp.accept(sql);
    if (this != PGBOUNCER) {
      return name -> Host.at(name, sql.newDatabase(), sql.process());
    }
    PgBouncer pooler = PgBouncer.before(sql, 10);
    cleanUp.accept(pooler);
    return name -> Host.at(name, pooler.newDatabase(), sql.process());
  }

  private String redisOptions() {
    return "--appendonly yes --appendfsync always"
        + switch (this) {
          case REDIS_UNTRACKED -> " --user default on nopass ~* &* +@all -client|tracking";
          case REDIS_CACHE -> " --maxmemory-policy allkeys-lru --maxmemory " + CachePressure.LIMIT;
          default -> "";
        };
  }
}
