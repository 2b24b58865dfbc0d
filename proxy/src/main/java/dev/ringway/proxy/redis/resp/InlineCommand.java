package dev.ringway.proxy.redis.resp;

import dev.ringway.proxy.net.MalformedException;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Splits a typed line into words, with the quoting that Redis accepts. */
final class InlineCommand {
  private final byte[] line;
  private final int end;
  private final ByteArrayOutputStream word = new ByteArrayOutputStream();
  private int at;

  private InlineCommand(byte[] line, int start, int end) {
    this.line = line;
    this.at = start;
    this.end = end;
  }

  static List<byte[]> split(byte[] line, int start, int end) throws MalformedException {
    InlineCommand command = new InlineCommand(line, start, end);
    List<byte[]> words = new ArrayList<>();
    while (command.at < end) {
      if (command.atBlank()) {
        command.at++;
      } else {
        words.add(command.word());
      }
    }
    return words;
  }

  private byte[] word() throws MalformedException {
    word.reset();
    while (at < end && !atBlank()) {
      byte next = line[at++];
      if (next == '"' || next == '\'') {
        quoted(next);
      } else {
        word.write(next);
      }
    }
    return word.toByteArray();
  }

  private void quoted(byte quote) throws MalformedException {
    while (at < end && line[at] != quote) {
      byte next = line[at++];
      boolean escape = next == '\\' && at < end && (quote == '"' || line[at] == quote);
      word.write(escape ? escaped() : next);
    }
    if (at++ == end || (at < end && !atBlank())) {
      throw new MalformedException("unbalanced quotes in request");
    }
  }

  private int escaped() {
    byte letter = line[at++];
    if (letter == 'x' && at + 1 < end && hex(at) >= 0 && hex(at + 1) >= 0) {
      at += 2;
      return 16 * hex(at - 2) + hex(at - 1);
    }
    int known = "nrtba".indexOf(letter);
    return known < 0 ? letter : "\n\r\t\b\007".charAt(known);
  }

  private int hex(int index) {
    return Character.digit(line[index] & 0xFF, 16);
  }

  private boolean atBlank() {
    return line[at] == ' ' || (line[at] >= '\t' && line[at] <= '\r');
  }
}
