package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.output.Figures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;

/**
 * A cursor over the lines of a file, each checked to be valid UTF-8. LF, CRLF and CR all end a
 * line. The bytes are lent rather than copied, so reading a line of ASCII allocates nothing.
 */
public final class Lines implements AutoCloseable {
  /** The size of a pipe. */
  public static final long UNKNOWN_SIZE = -1;

  private static final int HEAD_BYTES = 1 << 17;

  private final String name;
  private final Utf8Source source;
  private final long size;
  private final int maxLineBytes;
  private final CharsetDecoder checker = UTF_8.newDecoder();
  private final CharBuffer checked = CharBuffer.allocate(1 << 10);

  // The line is [start, end), its terminator [end, next), and unread text [next, limit).
  private byte[] buffer = new byte[HEAD_BYTES];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private long recordLine = 1;
  private long recordBytes;

  Lines(String name, Utf8Source source, long size, int maxLineBytes) {
    this.name = name;
    this.source = source;
    this.size = size;
    this.maxLineBytes = maxLineBytes;
  }

  /** Returns the lines of a text that is already in memory. */
  public static Lines of(String name, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Utf8Source source = new Utf8Source(name, new ByteArrayInputStream(bytes), UTF_8, none -> {});
    return new Lines(name, source, bytes.length, bytes.length);
  }

  /** Moves to the next line, and returns whether there is one. */
  public boolean next() {
    start = next;
    int length = 0;
    int bits = 0;
    do {
      byte[] bytes = buffer;
      int at = start + length;
      for (; at < limit && bytes[at] != '\n' && bytes[at] != '\r'; at++) {
        bits |= bytes[at];
      }
      length = at - start;
      if (length > maxLineBytes) {
        throw new InputException(
            name,
            number + 1,
            "the line is longer than the limit of " + Figures.bytes(maxLineBytes));
      }
    } while (start + length == limit && fill());
    int terminator = terminatorAfter(length);
    end = start + length;
    next = end + terminator;
    if (next == start) {
      return false;
    }
    number++;
    if (bits < 0) {
      requireUtf8();
    }
    return true;
  }

  /** Returns the array that holds the line until the cursor moves. */
  public byte[] bytes() {
    return buffer;
  }

  /** Returns where the line starts in {@link #bytes()}. */
  public int offset() {
    return start;
  }

  /** Returns how many bytes the line has, without its terminator. */
  public int length() {
    return end - start;
  }

  /** Returns the line, without its terminator. */
  public String text() {
    return new String(buffer, start, end - start, UTF_8);
  }

  /** Returns the line's number, from 1. */
  public long number() {
    return number;
  }

  /** Returns whether more text is at hand, so that moving on is unlikely to wait for a pipe. */
  public boolean hasTextAtHand() {
    return next < limit;
  }

  /** Returns the first 128 KiB, unchecked, to tell the format by. Call it before {@link #next}. */
  public String head() {
    for (boolean more = true; more && limit < HEAD_BYTES; ) {
      more = fill();
    }
    return new String(buffer, 0, limit, UTF_8);
  }

  /** Returns the file's name as messages show it. */
  public String name() {
    return name;
  }

  /** Returns the file's size in bytes, or {@link #UNKNOWN_SIZE}. */
  public long size() {
    return size;
  }

  /** Returns how many of the file's bytes have been read. */
  public long bytesRead() {
    return source.bytesRead();
  }

  /** Returns an error that names this line. */
  public InputException error(String problem) {
    return new InputException(name, number, problem);
  }

  /** Tells the user of something on a line that was read in a way they might not expect. */
  public void warn(long line, String message) {
    source.warn(name + " line " + line + ": " + message);
  }

  /** Notes that a record, which may span lines, starts on this one. */
  public void startRecord(long line) {
    recordLine = line;
    recordBytes = 0;
  }

  /** Returns the line on which the record that is being read starts. */
  public long recordLine() {
    return recordLine;
  }

  @Override
  public void close() {
    try {
      source.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String textWithTerminator() {
    return new String(buffer, start, next - start, UTF_8);
  }

  /** Holds a record to the limit of one line, so that an open quote cannot swallow the file. */
  void countTowardsRecord() {
    recordBytes += length() + 1L;
    if (recordBytes > maxLineBytes + 1L) {
      throw new InputException(
          name,
          recordLine,
          "the record is longer than the limit of %s; is a quote left open?"
              .formatted(Figures.bytes(maxLineBytes)));
    }
  }

  private int terminatorAfter(int length) {
    if (start + length == limit) {
      return 0;
    }
    boolean pair =
        buffer[start + length] == '\r'
            && (start + length + 1 < limit || fill())
            && buffer[start + length + 1] == '\n';
    return pair ? 2 : 1;
  }

  /** Reads more text, which may move the line within the buffer. Returns false at the end. */
  private boolean fill() {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, limit - start);
      limit -= start;
      start = 0;
    }
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(2 * buffer.length, maxLineBytes + HEAD_BYTES));
    }
    try {
      int count = source.read(buffer, limit, buffer.length - limit);
      limit += Math.max(0, count);
      return count > 0;
    } catch (IOException e) {
      throw new InputException("cannot read " + name + ": " + FileNames.reason(e));
    }
  }

  private void requireUtf8() {
    ByteBuffer line = ByteBuffer.wrap(buffer, start, end - start);
    checker.reset();
    CoderResult result;
    do {
      result = checker.decode(line, checked.clear(), true);
    } while (result.isOverflow());
    if (result.isError()) {
      throw error(
          "the text is not valid "
              + source.charset()
              + "; name the file's encoding with --encoding, such as GBK or windows-1252");
    }
  }
}
