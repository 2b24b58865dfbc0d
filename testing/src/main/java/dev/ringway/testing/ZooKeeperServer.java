package dev.ringway.testing;

import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** A real ZooKeeper on loopback, inside this process. It needs curator-test on the class path. */
public final class ZooKeeperServer implements AutoCloseable {
  private static final int TICK_MILLIS = 500;

  private final int port = ServerProcess.freePort();
  private final TestingServer server =
      unchecked(
          () ->
              new TestingServer(
                  new InstanceSpec(
                      null,
                      port,
                      -1,
                      -1,
                      true,
                      -1,
                      TICK_MILLIS,
                      -1,
                      Map.of("clientPortAddress", "127.0.0.1", "admin.enableServer", "false"),
                      "127.0.0.1"),
                  true));

  public int port() {
    return port;
  }

  /** Returns the location of a cluster at this path. */
  public String location(String path) {
    return "zk://127.0.0.1:" + port + path;
  }

  /** Stops the server, keeping its data. */
  public void stop() {
    unchecked(
        () -> {
          server.stop();
          return true;
        });
  }

  /** Stops the server if it runs, and starts it again. */
  public void restart() {
    unchecked(
        () -> {
          server.restart();
          return true;
        });
  }

  @Override
  public void close() {
    unchecked(
        () -> {
          server.close();
          return true;
        });
  }

  private static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
