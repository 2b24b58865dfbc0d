package dev.ringway.zookeeper;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Credentials;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.RegistryProvider;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens {@code zk://[USER:PASSWORD@]HOST:PORT[,HOST:PORT...]/PATH}. */
public final class ZooKeeperRegistryProvider implements RegistryProvider {
  private static final Pattern LOCATION =
      Pattern.compile("zk://(?:(?<user>.*)@)?(?<hosts>[^/@]+)(?<path>(?:/[^/@]+)+)/?");
  private static final Pattern HOST = Pattern.compile("(\\[[^]]+]|[^:]+)(:\\d{1,5})?");

  /** Creates the provider, for the service loader. */
  public ZooKeeperRegistryProvider() {
    // For zookeeper-jute, which is on the class path even when this is a module.
    getClass().getModule().addReads(getClass().getClassLoader().getUnnamedModule());
  }

  @Override
  public boolean accepts(String location) {
    return location.startsWith("zk://");
  }

  @Override
  public Registry open(String location, StoreOptions options) {
    Matcher parts = LOCATION.matcher(location);
    if (!parts.matches()
        || !Pattern.compile(",")
            .splitAsStream(parts.group("hosts"))
            .allMatch(HOST.asMatchPredicate())) {
      throw new IllegalArgumentException(
          "a ZooKeeper location is zk://[USER:PASSWORD@]HOST:PORT[,HOST:PORT...]/PATH");
    }
    Credentials credentials =
        Credentials.ofUserInfo(Objects.requireNonNullElse(parts.group("user"), ""))
            .orEnvironment("RINGWAY_ZK");
    if ((credentials.user() == null) != (credentials.password() == null)) {
      throw new IllegalArgumentException("ZooKeeper needs both a user and a password, or neither");
    }
    return new ZooKeeperRegistry(parts.group("hosts"), parts.group("path"), credentials, options);
  }
}
