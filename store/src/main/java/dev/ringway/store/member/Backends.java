package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.folder.FolderRegistry;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.RegistryProvider;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.spi.ShardProvider;
import dev.ringway.store.sql.SqlShard;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a cluster's registry and shards.
 *
 * @param location for messages, so without a password
 * @param folder where embedded shards live, if the registry is a folder
 */
public record Backends(
    String location,
    @Nullable Path folder,
    StoreOptions options,
    Supplier<Registry> registry,
    Function<ShardContext, Shard> shards) {

  /** Chooses the registry by the location's form, and each shard by its address. */
  public static Backends at(String location, StoreOptions options) {
    if (location.isBlank()) {
      throw new IllegalArgumentException("a cluster's location must not be blank");
    }
    if (!location.contains("://")) {
      Path folder = Path.of(location).toAbsolutePath();
      return new Backends(
          location, folder, options, () -> new FolderRegistry(folder, options), Backends::shard);
    }
    String shown = Node.of("registry").withAddress(location).displayAddress().orElseThrow();
    for (RegistryProvider provider : providers(RegistryProvider.class)) {
      if (provider.accepts(location)) {
        return new Backends(
            shown, null, options, () -> provider.open(location, options), Backends::shard);
      }
    }
    throw new IllegalArgumentException(
        "cannot use "
            + shown
            + " as a cluster: give a folder, or zk://HOST:PORT/PATH with ringway-zookeeper");
  }

  /** Stands for a cluster that has this placement for good, and no registry. */
  public static Backends fixed(Placement placement, StoreOptions options) {
    return new Backends(
        "memory", null, options, () -> new FixedRegistry(placement), Backends::shard);
  }

  private static Shard shard(ShardContext context) {
    if (context.address().startsWith("jdbc:")) {
      return new SqlShard(context);
    }
    for (ShardProvider provider : providers(ShardProvider.class)) {
      if (provider.accepts(context.address())) {
        return provider.open(context);
      }
    }
    throw new IllegalArgumentException(
        context.says("has an unknown kind of address: use jdbc:, or redis:// with ringway-redis"));
  }

  private static <T> ServiceLoader<T> providers(Class<T> type) {
    return ServiceLoader.load(type, Backends.class.getClassLoader());
  }
}
