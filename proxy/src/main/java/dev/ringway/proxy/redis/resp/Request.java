package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One command: its bytes in a buffer, and where each argument lies in them. The framer reuses it,
 * so it is valid only until the next is framed; {@link #copy} keeps it.
 */
public final class Request {
  private static final int USUAL_ARGUMENTS = 8;
  private static final byte[] NO_BYTES = {};

  private byte[] bytes = NO_BYTES;
  private int start;
  private int length;
  private int count;

  /** Each argument's offset from {@link #start}, and then its length. */
  private int[] spans = new int[2 * USUAL_ARGUMENTS];

  /** Returns the request of these words. */
  public static Request of(List<byte[]> words) {
    Request request = new Request();
    byte[] bytes = Resp.command(words);
    int at = headerLength(words.size());
    for (byte[] word : words) {
      at += headerLength(word.length);
      request.add(at, word.length);
      at += word.length + 2;
    }
    request.locate(bytes, 0, bytes.length);
    return request;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int length() {
    return length;
  }

  /** Returns how many arguments there are, the command's name included. */
  public int count() {
    return count;
  }

  public int offset(int argument) {
    return start + spans[2 * argument];
  }

  public int size(int argument) {
    return spans[2 * argument + 1];
  }

  public byte[] argument(int argument) {
    return Arrays.copyOfRange(bytes, offset(argument), offset(argument) + size(argument));
  }

  /** Returns the arguments from this one on, in a list that may be changed. */
  public List<byte[]> arguments(int first) {
    return IntStream.range(first, count)
        .mapToObj(this::argument)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Returns an argument with one character for each byte. */
  public String text(int argument) {
    return new String(bytes, offset(argument), size(argument), ISO_8859_1);
  }

  /** Returns whether there is such an argument, and it is this upper-case word in any case. */
  public boolean is(int argument, String word) {
    if (argument >= count || size(argument) != word.length()) {
      return false;
    }
    for (int i = 0, at = offset(argument); i < word.length(); i++) {
      if (upper(bytes[at + i]) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public static int upper(byte letter) {
    return letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter;
  }

  public Request copy() {
    Request copy = new Request();
    copy.bytes = Arrays.copyOfRange(bytes, start, start + length);
    copy.length = length;
    copy.count = count;
    copy.spans = Arrays.copyOf(spans, 2 * count);
    return copy;
  }

  private static int headerLength(int number) {
    return Integer.toString(number).length() + 3;
  }

  void locate(byte[] bytes, int start, int length) {
    this.bytes = bytes;
    this.start = start;
    this.length = length;
  }

  void add(int offset, int size) {
    if (2 * count == spans.length) {
      spans = Arrays.copyOf(spans, 2 * spans.length);
    }
    spans[2 * count] = offset;
    spans[2 * count++ + 1] = size;
  }

  void clear() {
    bytes = NO_BYTES;
    count = 0;
    if (spans.length > 64 * USUAL_ARGUMENTS) {
      spans = new int[2 * USUAL_ARGUMENTS];
    }
  }
}
