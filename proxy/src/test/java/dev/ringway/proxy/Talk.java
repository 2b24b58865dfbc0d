package dev.ringway.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A bare connection. Replies come as texts, numbers and lists of them, or as they were sent. */
public final class Talk implements AutoCloseable {
  final Socket socket;
  private final InputStream in;
  private final StringBuilder raw = new StringBuilder();

  public Talk(int port) {
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(60_000);
      socket.setTcpNoDelay(true);
      in = new BufferedInputStream(socket.getInputStream(), 2048);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String encode(String... words) {
    StringBuilder command = new StringBuilder("*" + words.length + "\r\n");
    for (String word : words) {
      command.append('$').append(word.length()).append("\r\n").append(word).append("\r\n");
    }
    return command.toString();
  }

  /** Runs a command whose words are separated by spaces. */
  public Object ask(String line) {
    return call(line.split(" ", -1));
  }

  /** Runs a command, and returns its reply as text; an error starts with a minus sign. */
  String text(String line) {
    return String.valueOf(ask(line));
  }

  Object call(String... words) {
    write(encode(words));
    return read();
  }

  /** Sends commands whose words are separated by spaces, and does not wait. */
  void send(String... lines) {
    StringBuilder all = new StringBuilder();
    for (String line : lines) {
      all.append(encode(line.split(" ", -1)));
    }
    write(all.toString());
  }

  List<Object> pipeline(String... lines) {
    return pipeline(List.of(lines));
  }

  List<Object> pipeline(List<String> lines) {
    send(lines.toArray(String[]::new));
    List<Object> replies = new ArrayList<>();
    lines.forEach(line -> replies.add(read()));
    return replies;
  }

  void write(String bytes) {
    try {
      socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Object read() {
    raw.setLength(0);
    raw.trimToSize();
    try {
      return value();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the next reply's very bytes. */
  String readRaw() {
    read();
    return raw.toString();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Object value() throws IOException {
    int start = raw.length();
    for (int next = 0; next != '\n'; raw.append((char) next)) {
      next = in.read();
      if (next < 0) {
        throw new IOException("end of stream");
      }
    }
    char type = raw.charAt(start);
    String line = raw.substring(start + 1, raw.length() - 2);
    return switch (type) {
      case '-' -> "-" + line;
      case ':' -> Long.valueOf(line);
      case '_' -> null;
      case '$', '=' -> line.equals("-1") ? null : bulk(Integer.parseInt(line));
      case '*', '~', '>' -> line.equals("-1") ? null : values(Integer.parseInt(line));
      case '%' -> values(2 * Integer.parseInt(line));
      default -> line;
    };
  }

  private String bulk(int length) throws IOException {
    String text = new String(in.readNBytes(length + 2), ISO_8859_1);
    raw.append(text);
    return text.substring(0, length);
  }

  private List<Object> values(int count) throws IOException {
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      values.add(value());
    }
    return values;
  }
}
