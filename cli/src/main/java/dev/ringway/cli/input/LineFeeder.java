package dev.ringway.cli.input;

import java.io.Reader;

/** Hands a parser one line at a time, so that a bad line fails no record before it. */
public final class LineFeeder extends Reader {
  private final Lines lines;
  private String text = "";
  private int at;

  /** Feeds the lines that the cursor has not yet reached. */
  public LineFeeder(Lines lines) {
    this.lines = lines;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    if (at == text.length()) {
      if (!lines.next()) {
        return -1;
      }
      lines.countTowardsRecord();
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
