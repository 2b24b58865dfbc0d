package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.net.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes values, and takes apart the few replies that the proxy must look into. */
public final class Resp {
  private Resp() {}

  public static byte[] status(String text) {
    return ("+" + text + "\r\n").getBytes(UTF_8);
  }

  public static byte[] ok() {
    return status("OK");
  }

  /** Returns an error. Clients' words may be in it, so nothing in it can end the line. */
  public static byte[] error(String text) {
    return ("-" + text.replaceAll("\\p{Cntrl}", " ") + "\r\n").getBytes(UTF_8);
  }

  public static byte[] integer(long value) {
    return (":" + value + "\r\n").getBytes(UTF_8);
  }

  public static byte[] bulk(byte[] value) {
    return join(
        List.of(("$" + value.length + "\r\n").getBytes(UTF_8), value, new byte[] {'\r', '\n'}));
  }

  public static byte[] bulk(String text) {
    return bulk(text.getBytes(UTF_8));
  }

  /** Returns an array of values that are encoded already. */
  public static byte[] array(List<byte[]> values) {
    return aggregate('*', values.size(), values);
  }

  static byte[] aggregate(char type, int count, List<byte[]> values) {
    List<byte[]> parts = new ArrayList<>(values.size() + 1);
    parts.add(("" + type + count + "\r\n").getBytes(UTF_8));
    parts.addAll(values);
    return join(parts);
  }

  public static byte[] command(List<byte[]> words) {
    return array(words.stream().map(Resp::bulk).toList());
  }

  public static byte[] words(String... words) {
    return words(List.of(words));
  }

  /** Returns the command of a name and its arguments. */
  public static byte[] command(String name, byte[]... arguments) {
    return command(Stream.concat(Stream.of(bytes(name)), Stream.of(arguments)).toList());
  }

  /** Returns the bytes of a text that has one character for each. */
  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  /** Returns a string's content with one character for each byte; nil is empty. */
  public static String textOf(byte[] reply) {
    if (reply[0] == '+') {
      return line(reply);
    }
    byte[] content = contentOf(reply);
    int format = reply[0] == '=' ? "txt:".length() : 0;
    return content == null ? "" : new String(content, format, content.length - format, ISO_8859_1);
  }

  /** Returns the reply that stands for a failure. */
  public static byte[] problem(String text) {
    return error("ERR " + text);
  }

  public static byte[] words(List<String> words) {
    return array(words.stream().map(Resp::bulk).toList());
  }

  public static byte[] join(List<byte[]> parts) {
    byte[] joined = new byte[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (byte[] part : parts) {
      System.arraycopy(part, 0, joined, at, part.length);
      at += part.length;
    }
    return joined;
  }

  public static boolean isError(byte[] reply) {
    return reply[0] == '-';
  }

  public static boolean isNil(byte[] reply) {
    return reply[0] == '_' || ((reply[0] == '$' || reply[0] == '*') && reply[1] == '-');
  }

  public static Optional<byte[]> firstError(List<byte[]> replies) {
    return replies.stream().filter(Resp::isError).findFirst();
  }

  /** Returns the first line of a reply, without its type. */
  public static String line(byte[] reply) {
    return new String(reply, 1, afterLine(reply) - 3, UTF_8);
  }

  public static long integerOf(byte[] reply) {
    return Long.parseLong(line(reply));
  }

  /** Returns a bulk string's content, or null for nil. */
  public static byte @Nullable [] contentOf(byte[] reply) {
    return isNil(reply) ? null : Arrays.copyOfRange(reply, afterLine(reply), reply.length - 2);
  }

  /** Returns a whole aggregate's elements, still encoded. */
  public static List<byte[]> elementsOf(byte[] reply) {
    List<byte[]> elements = new ArrayList<>();
    ReplyFramer framer = new ReplyFramer();
    try {
      for (int at = afterLine(reply); at < reply.length; ) {
        int end = framer.scan(reply, at, reply.length);
        elements.add(Arrays.copyOfRange(reply, at, end));
        at = end;
      }
    } catch (MalformedException e) {
      throw new IllegalArgumentException("not an array", e);
    }
    return elements;
  }

  private static int afterLine(byte[] reply) {
    int at = 0;
    while (reply[at] != '\n') {
      at++;
    }
    return at + 1;
  }
}
