package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the first bytes of a file say about it. */
final class Signature {
  /** The longest mark, in bytes. */
  static final int LENGTH = 4;

  /** A byte-order mark, spelled one character a byte. */
  record Mark(String bytes, String charset) {}

  private static final List<Mark> MARKS =
      List.of(
          new Mark("\357\273\277", "UTF-8"),
          new Mark("\377\376\0\0", "UTF-32LE"),
          new Mark("\0\0\376\377", "UTF-32BE"),
          new Mark("\377\376", "UTF-16LE"),
          new Mark("\376\377", "UTF-16BE"));

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "\037\213", "is compressed with gzip; unpack it, or pipe it in as -",
          "PK\003\004", "is a workbook or a zip archive; save it as CSV, or unpack it",
          "\320\317\021\340", "is an Excel workbook or another Office file; save it as CSV");

  private final String head;

  Signature(byte[] bytes, int length) {
    this.head = new String(bytes, 0, length, ISO_8859_1);
  }

  Optional<Mark> mark() {
    return MARKS.stream().filter(mark -> head.startsWith(mark.bytes())).findFirst();
  }

  /** Returns what the file is and what to do with it, if it is of a common kind that is no text. */
  Optional<String> notText() {
    return NOT_TEXT.entrySet().stream()
        .filter(kind -> head.startsWith(kind.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** UTF-16 without a mark gives itself away by zero bytes, nearly all on one side of a pair. */
  Charset guess() {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most < 2 || most * 8 < head.length() || Math.min(zeros[0], zeros[1]) * 8 > most) {
      return UTF_8;
    }
    boolean littleEndian = zeros[1] > zeros[0];
    if (head.indexOf('\n') >= 0 && !head.contains(littleEndian ? "\n\0" : "\0\n")) {
      return UTF_8;
    }
    return littleEndian ? UTF_16LE : UTF_16BE;
  }

  /** Returns whether there are bytes beyond ASCII, and they all make sense as UTF-8. */
  boolean looksLikeUtf8() {
    String decoded = UTF_8.decode(ByteBuffer.wrap(head.getBytes(ISO_8859_1))).toString();
    int damage = decoded.indexOf('\uFFFD');
    return decoded.length() < head.length() && (damage < 0 || damage == decoded.length() - 1);
  }
}
