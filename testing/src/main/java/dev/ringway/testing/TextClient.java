package dev.ringway.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;

/** A bare connection to a loopback port, with one character for each byte. */
public final class TextClient implements AutoCloseable {
  private final Socket socket;
  private final InputStream in;

  public TextClient(int port) {
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(60_000);
      socket.setTcpNoDelay(true);
      in = new BufferedInputStream(socket.getInputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Sends text on a connection of its own, and returns all that comes until the server hangs up.
   */
  public static String whole(int port, String text) {
    try (TextClient client = new TextClient(port)) {
      return client.ask(text, "\0the end\0");
    }
  }

  /** Sends text, and returns one line, with its line break. */
  public String ask(String text) {
    return ask(text, "\r\n");
  }

  /** Sends text, and returns all that comes until it ends in this way, or the server hangs up. */
  public String ask(String text, String ending) {
    try {
      socket.getOutputStream().write(text.getBytes(ISO_8859_1));
      StringBuilder reply = new StringBuilder();
      for (int next = in.read(); next >= 0; next = in.read()) {
        reply.append((char) next);
        if (reply.indexOf(ending, reply.length() - ending.length()) >= 0) {
          break;
        }
      }
      return reply.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
