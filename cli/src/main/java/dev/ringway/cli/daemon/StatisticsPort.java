package dev.ringway.cli.daemon;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Writes a report to whoever connects, and hangs up. It reads nothing. */
public final class StatisticsPort {
  /** How long one client that does not read can keep the others waiting. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(50);

  private final ServerSocket socket;
  private final Supplier<byte[]> report;

  /** Starts serving. */
  public StatisticsPort(InetSocketAddress address, Supplier<byte[]> report) {
    this.report = report;
    try {
      this.socket = new ServerSocket();
      socket.bind(address);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot serve statistics on " + address + ": " + e.getMessage(), e);
    }
    Thread thread = new Thread(this::serve, "ringway-statistics");
    thread.setDaemon(true);
    thread.start();
  }

  /** Frees the port. */
  public void close() {
    hangUp(socket);
  }

  private void serve() {
    while (!socket.isClosed()) {
      try (Socket client = socket.accept()) {
        CompletableFuture.delayedExecutor(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
            .execute(() -> hangUp(client));
        client.getOutputStream().write(report.get());
        client.shutdownOutput();
      } catch (IOException e) {
        // The client has left, or the process is out of files for now.
        LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
      }
    }
  }

  private static void hangUp(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // It is closed all the same.
    }
  }
}
