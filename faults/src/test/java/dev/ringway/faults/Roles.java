package dev.ringway.faults;

import dev.ringway.Placement;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.Tampering;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;

/** What the child processes do. Each ends when its parent does, since its input then closes. */
public final class Roles {
  static final String READY = "ready";
  private static final int THREADS = 2;

  private Roles() {}

  public static void main(String[] arguments) {
    String location = arguments[1];
    switch (arguments[0]) {
      case "member" ->
          member(
              Tampering.valueOf(arguments[2]).open(location, Timing.BRISK.options()),
              Path.of(arguments[3]),
              Long.parseLong(arguments[4]));
      case "proxy" -> proxy(location, Integer.parseInt(arguments[2]), Timing.valueOf(arguments[3]));
      case "rebalancer" -> rebalancer(arguments, Roles::pause);
      case "dying-rebalancer" -> rebalancer(arguments, Roles::die);
      default -> throw new IllegalArgumentException("no such role: " + arguments[0]);
    }
    Runtime.getRuntime().halt(0);
  }

  private static void member(Store store, Path journals, long seed) {
    store.status();
    for (int i = 0; i < THREADS; i++) {
      long own = seed + i;
      new Thread(() -> Workload.run(new StoreTarget(store), journals, own, () -> false)).start();
    }
    pause();
  }

  private static void proxy(String location, int port, Timing timing) {
    ProxyOptions options =
        ProxyOptions.listeningOn(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    Duration brisk = timing.options().timeout().plusSeconds(1);
    Proxy proxy = Proxy.start(location, timing == Timing.BRISK ? options.timeout(brisk) : options);
    pause();
    proxy.close();
  }

  /** Runs a change, and is interrupted at a moment of it. See {@link Child#rebalancer}. */
  private static void rebalancer(String[] arguments, Runnable interruption) {
    Store store = Store.open(arguments[1], Timing.valueOf(arguments[2]).options());
    Placement target = Placement.restore(Base64.getDecoder().decode(arguments[3]));
    long rate = Long.parseLong(arguments[4]);
    ChangeOptions options =
        ChangeOptions.defaults().withProgress(Moment.valueOf(arguments[5]).then(interruption));
    try {
      store.change(old -> target, rate > 0 ? options.withRate(rate) : options);
      System.out.println("done");
    } catch (StoreException e) {
      System.out.println("stopped: " + e.getMessage());
    }
  }

  private static void die() {
    System.out.println(READY);
    Runtime.getRuntime().halt(1);
  }

  private static void pause() {
    System.out.println(READY);
    try {
      if (System.in.read() < 0) {
        Runtime.getRuntime().halt(1);
      }
    } catch (IOException e) {
      Runtime.getRuntime().halt(1);
    }
  }
}
