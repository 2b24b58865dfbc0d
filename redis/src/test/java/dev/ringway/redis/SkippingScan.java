package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.function.UnaryOperator;

/** Stands before a real server, and makes each SCAN leave out the keys that end in 7. */
final class SkippingScan implements AutoCloseable {
  private static final String SCAN = "*4\r\n$4\r\nSCAN\r\n";
  private static final String COUNT = "$5\r\nCOUNT\r\n";

  private final ServerSocket listener;

  SkippingScan(int serverPort) {
    try {
      listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            start(() -> pump(client, server, SkippingScan::narrow));
            start(() -> pump(server, client, same -> same));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String narrow(String request) {
    return request.startsWith(SCAN)
        ? "*6" + request.substring(2).replace(COUNT, "$5\r\nMATCH\r\n$5\r\n*[^7]\r\n" + COUNT)
        : request;
  }

  private static void pump(Socket from, Socket to, UnaryOperator<String> edit) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[1 << 16];
      for (int read; (read = from.getInputStream().read(buffer)) > 0; ) {
        String text = edit.apply(new String(buffer, 0, read, ISO_8859_1));
        to.getOutputStream().write(text.getBytes(ISO_8859_1));
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void start(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // Each loop ends when its socket does.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
