package dev.ringway.testing;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The Redis servers of one test, stopped when it ends. */
public final class RedisServers implements AfterEachCallback, AutoCloseable {
  private final List<RedisServer> servers = new ArrayList<>();

  public RedisServer start(String... options) {
    return adopt(RedisServer.start(options));
  }

  public RedisServer adopt(RedisServer server) {
    servers.add(server);
    return server;
  }

  /** Returns the server that was started as the n-th, from 0. */
  public RedisServer get(int index) {
    return servers.get(index);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    close();
  }

  @Override
  public void close() {
    servers.forEach(RedisServer::close);
    servers.clear();
  }
}
