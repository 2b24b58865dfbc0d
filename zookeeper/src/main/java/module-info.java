import org.jspecify.annotations.NullMarked;

/**
 * Lets a store's location be {@code zk://HOST:PORT/PATH}. It has no API: put it on the class path
 * or the module path. The jar {@code zookeeper-jute} shares packages with {@code zookeeper}, so
 * that one must stay on the class path.
 */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.ringway.zookeeper {
  requires curator.client;
  requires curator.framework;
  requires dev.ringway.store;
  requires java.management;
  requires java.security.sasl;
  requires zookeeper;

  provides dev.ringway.store.spi.RegistryProvider with
      dev.ringway.zookeeper.ZooKeeperRegistryProvider;
}
