package dev.ringway.cli.input;

import dev.ringway.cli.output.Figures;
import java.io.Reader;

/**
 * Hands a parser one line at a time, so that a bad line fails no record before it. A record may
 * span lines, but is held to the limit of one: a quote left open cannot swallow the file.
 */
public final class LineFeeder extends Reader {
  private final Lines lines;
  private String text = "";
  private int at;
  private long recordLine;
  private long recordBytes;

  /** Feeds the lines that the cursor has not yet reached. */
  public LineFeeder(Lines lines) {
    this.lines = lines;
  }

  /** Notes that a record starts on this line. */
  public void startRecord(long line) {
    recordLine = line;
    recordBytes = 0;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    if (at == text.length()) {
      if (!lines.next()) {
        return -1;
      }
      recordBytes += lines.length() + 1L;
      if (recordBytes > lines.maxLineBytes() + 1L) {
        throw new InputException(
            lines.name(),
            recordLine,
            "the record is longer than the limit of %s; is a quote left open?"
                .formatted(Figures.bytes(lines.maxLineBytes())));
      }
      text = lines.textWithTerminator();
      at = 0;
    }
    int count = Math.min(length, text.length() - at);
    text.getChars(at, at + count, into, offset);
    at += count;
    return count;
  }

  /** Leaves the file to whoever opened it. */
  @Override
  public void close() {}
}
