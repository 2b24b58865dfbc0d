package dev.ringway.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.util.RedisInputStream;

/** A bare connection. Replies are parsed by Jedis, and come as texts, numbers and lists of them. */
public final class Talk implements AutoCloseable {
  final Socket socket;
  private final RedisInputStream in;

  public Talk(int port) {
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(60_000);
      socket.setTcpNoDelay(true);
      in = new RedisInputStream(socket.getInputStream());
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

  List<Object> pipeline(List<String> lines) {
    StringBuilder all = new StringBuilder();
    lines.forEach(line -> all.append(encode(line.split(" ", -1))));
    write(all.toString());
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
    try {
      return plain(Protocol.read(in));
    } catch (JedisDataException e) {
      return plain(e);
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

  private static Object plain(Object reply) {
    if (reply instanceof List<?> list) {
      List<Object> elements = new ArrayList<>();
      list.forEach(element -> elements.add(plain(element)));
      return elements;
    }
    if (reply instanceof JedisDataException e) {
      return "-" + e.getMessage();
    }
    return reply instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : reply;
  }
}
