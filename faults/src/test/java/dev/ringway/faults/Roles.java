package dev.ringway.faults;

import dev.ringway.Placement;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Progress;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.Tampering;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicBoolean;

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
              Tampering.valueOf(arguments[2]).open(location, Rig.TIMING),
              Path.of(arguments[3]),
              Long.parseLong(arguments[4]));
      case "proxy" -> proxy(location, Integer.parseInt(arguments[2]));
      default ->
          rebalancer(
              location,
              Step.valueOf(arguments[2]),
              Placement.restore(Base64.getDecoder().decode(arguments[3])));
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

  private static void proxy(String location, int port) {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    Proxy proxy =
        Proxy.start(
            location,
            ProxyOptions.listeningOn(address)
                .timeout(Rig.TIMING.timeout().plus(Duration.ofSeconds(1))));
    pause();
    proxy.close();
  }

  /** Runs a change, and pauses on reaching a step of the published change. */
  private static void rebalancer(String location, Step step, Placement target) {
    Store store = Store.open(location, Rig.TIMING);
    AtomicBoolean paused = new AtomicBoolean();
    ChangeOptions options =
        Rig.PACE.withProgress(
            progress -> {
              if (reached(progress, step) && !paused.getAndSet(true)) {
                pause();
              }
            });
    try {
      store.change(old -> target, options);
      System.out.println("done");
    } catch (StoreException e) {
      System.out.println("stopped: " + e.getMessage());
    }
  }

  /** Keys are counted just before a change is published; a move counts once a batch has gone. */
  static boolean reached(Progress progress, Step step) {
    return progress.step() == step
        && progress.expectedKeys() > 0
        && (step != Step.MOVE || progress.movedKeys() > 0);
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
