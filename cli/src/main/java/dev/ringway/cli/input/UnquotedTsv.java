package dev.ringway.cli.input;

import dev.ringway.cli.input.Rows.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads tab-separated rows in which a quote is an ordinary character. */
final class UnquotedTsv {
  private static final Pattern NUMBERED = Pattern.compile("([0-7]{1,3})|x(\\p{XDigit}{1,2})");
  private static final int LAST_ASCII = 0x7F;

  private final Lines lines;
  private final TsvStyle style;

  UnquotedTsv(Lines lines, TsvStyle style) {
    this.lines = lines;
    this.style = style;
  }

  /** Returns the next row, or null after the last. */
  @Nullable Row next() {
    long line = lines.number() + 1;
    lines.startRecord(line);
    if (!lines.next()) {
      return null;
    }
    String text = wholeRow();
    if (style == TsvStyle.PLAIN) {
      return new Row(line, List.of(text.split("\t", -1)));
    }
    // A dump ends its rows so.
    return text.equals("\\.") ? new Row(line, List.of()) : unescaped(line, text);
  }

  private String wholeRow() {
    StringBuilder text = new StringBuilder();
    while (goesOn()) {
      lines.countTowardsRecord();
      text.append(lines.textWithTerminator());
      if (!lines.next()) {
        return text.substring(0, text.length() - 1);
      }
    }
    return text.append(lines.text()).toString();
  }

  /** A line break may be escaped, and MySQL writes a carriage return as it is. */
  private boolean goesOn() {
    int end = lines.offset() + lines.length();
    int at = end;
    while (at > lines.offset() && lines.bytes()[at - 1] == '\\') {
      at--;
    }
    return (style != TsvStyle.PLAIN && (end - at) % 2 == 1)
        || (style == TsvStyle.MYSQL && lines.textWithTerminator().endsWith("\r"));
  }

  private Row unescaped(long line, String text) {
    List<String> cells = new ArrayList<>();
    Set<Integer> nulls = new HashSet<>();
    for (int at = 0; at <= text.length(); at++) {
      int start = at;
      StringBuilder cell = new StringBuilder();
      while (at < text.length() && text.charAt(at) != '\t') {
        char c = text.charAt(at++);
        if (c == '\\' && at < text.length()) {
          at = escape(text, at, cell);
        } else {
          cell.append(c);
        }
      }
      String written = text.substring(start, at);
      if (written.equals("\\N") || (style == TsvStyle.MYSQL && written.equals("NULL"))) {
        nulls.add(cells.size());
        cell.setLength(0);
      }
      cells.add(cell.toString());
    }
    return new Row(line, cells, nulls);
  }

  /** Appends what the text after a backslash stands for, and returns where the cell goes on. */
  private int escape(String text, int at, StringBuilder cell) {
    Matcher number = NUMBERED.matcher(text).region(at, text.length());
    if (style == TsvStyle.POSTGRES && number.lookingAt()) {
      int code =
          number.group(1) != null
              ? Integer.parseInt(number.group(1), 8)
              : Integer.parseInt(number.group(2), 16);
      if (code > LAST_ASCII) {
        throw lines.error("the escape \\" + number.group() + " is a byte, not a character");
      }
      cell.append((char) code);
      return number.end();
    }
    char c = text.charAt(at);
    int known = "0bfnrtv".indexOf(c);
    cell.append(known < 0 ? c : "\0\b\f\n\r\t\013".charAt(known));
    return at + 1;
  }
}
