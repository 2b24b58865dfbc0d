package dev.ringway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * Hands out loopback ports. A port is free for a while before its server listens, so each JVM takes
 * them in turn from a block of its own, which it claims by listening on the block's first port.
 */
final class Ports {
  private static final int FIRST = 12_000;
  private static final int BLOCKS = 20;
  private static final int BLOCK = 500;
  private static final ServerSocket CLAIM =
      IntStream.range(0, BLOCKS)
          .mapToObj(block -> listen(FIRST + block * BLOCK))
          .flatMap(Optional::stream)
          .findFirst()
          .orElseThrow(() -> new IllegalStateException("every block of ports is taken"));

  private static int offset = ThreadLocalRandom.current().nextInt(BLOCK);

  private Ports() {}

  static synchronized int next() {
    for (int tries = 0; tries < BLOCK; tries++) {
      offset = (offset + 1) % BLOCK;
      Optional<ServerSocket> free = listen(CLAIM.getLocalPort() + offset);
      if (free.isPresent()) {
        try (ServerSocket socket = free.get()) {
          return socket.getLocalPort();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    throw new IllegalStateException("every port of this JVM's block is taken");
  }

  private static Optional<ServerSocket> listen(int port) {
    try {
      return Optional.of(new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
    } catch (IOException taken) {
      return Optional.empty();
    }
  }
}
