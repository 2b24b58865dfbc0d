package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.output.Terminal;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** The ways in which editors and systems save the same text. */
public enum SavedForm {
  CLEAN,
  BOM,
  CRLF,
  CR,
  NO_FINAL_NEWLINE,
  EMPTY_LINES,
  UTF_16_LITTLE,
  UTF_16_BIG,
  UTF_16_UNMARKED,
  UTF_32,
  GBK;

  /** Returns files whose standard input holds these bytes, and whose warnings go to a stream. */
  public static TextFiles files(InputStream in, @Nullable Charset encoding, OutputStream err) {
    return new TextFiles(
        new Terminal(in, OutputStream.nullOutputStream(), err, false, false), encoding);
  }

  /** Returns files whose standard input holds a text, which has LF line ends, in this form. */
  public TextFiles save(String text, OutputStream err) {
    return files(
        new ByteArrayInputStream(bytes(text)), this == GBK ? Charset.forName("GBK") : null, err);
  }

  /** Returns such files, ignoring their warnings. */
  public TextFiles save(String text) {
    return save(text, OutputStream.nullOutputStream());
  }

  byte[] bytes(String text) {
    return switch (this) {
      case CLEAN -> text.getBytes(UTF_8);
      case BOM -> ("\uFEFF" + text).getBytes(UTF_8);
      case CRLF -> text.replace("\n", "\r\n").getBytes(UTF_8);
      case CR -> text.replace("\n", "\r").getBytes(UTF_8);
      case NO_FINAL_NEWLINE -> text.stripTrailing().getBytes(UTF_8);
      case EMPTY_LINES -> ("\n" + text.replace("\n", "\n\n")).getBytes(UTF_8);
      case UTF_16_LITTLE -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE);
      case UTF_16_BIG -> ("\uFEFF" + text).getBytes(UTF_16BE);
      case UTF_16_UNMARKED -> text.getBytes(UTF_16LE);
      case UTF_32 -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE"));
      case GBK -> text.getBytes(Charset.forName("GBK"));
    };
  }
}
