package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file's text as UTF-8 bytes, without its byte-order mark. A UTF-8 file passes through as it is.
 * Where a file in another encoding cannot be decoded, the text ends in a byte that UTF-8 never
 * holds, so {@link Lines} finds both kinds of damage in one way and can name the line.
 */
final class Utf8Source {
  private static final byte DAMAGE = (byte) 0xFF;

  private final String name;
  private final InputStream in;
  private final @Nullable Charset stated;
  private final Consumer<String> warnings;
  private final ByteBuffer raw = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer decoded = CharBuffer.allocate(1 << 16);
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private Charset charset = UTF_8;
  private @Nullable CharsetDecoder decoder;
  private long bytesRead;
  private boolean ended;
  private boolean damaged;

  Utf8Source(String name, InputStream in, @Nullable Charset stated, Consumer<String> warnings) {
    this.name = name;
    this.in = in;
    this.stated = stated;
    this.warnings = warnings;
  }

  /** Reads at least one byte, or returns -1 at the end. */
  int read(byte[] into, int offset, int length) throws IOException {
    if (bytesRead == 0 && !ended) {
      chooseEncoding();
    }
    while (!ready.hasRemaining()) {
      if (damaged || (ended && !raw.hasRemaining())) {
        return -1;
      }
      if (decoder == null) {
        fill();
      } else {
        transcode(decoder);
      }
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, offset, count);
    return count;
  }

  void warn(String message) {
    warnings.accept(message);
  }

  Charset charset() {
    return charset;
  }

  long bytesRead() {
    return bytesRead;
  }

  void close() throws IOException {
    in.close();
  }

  private void chooseEncoding() throws IOException {
    // A short line from a pipe or a keyboard is not made to wait for more.
    do {
      fill();
    } while (!ended && raw.limit() < Signature.LENGTH && raw.get(raw.limit() - 1) != '\n');
    Signature signature = new Signature(raw.array(), raw.limit());
    Optional<String> notText = signature.notText();
    if (notText.isPresent()) {
      throw new InputException(name + " " + notText.get());
    }
    Optional<Signature.Mark> mark = signature.mark();
    if (mark.isPresent()) {
      charset = Charset.forName(mark.get().charset());
      raw.position(mark.get().bytes().length());
    } else if (stated == null) {
      charset = signature.guess();
    } else {
      charset = stated;
      if (!stated.equals(UTF_8) && signature.looksLikeUtf8()) {
        warnings.accept(name + " looks like UTF-8, but is read as " + stated + " (--encoding)");
      }
    }
    if (charset.equals(UTF_8)) {
      ready = raw;
    } else {
      decoder = charset.newDecoder();
    }
  }

  private void transcode(CharsetDecoder decoder) throws IOException {
    CoderResult result = decoder.decode(raw, decoded.clear(), ended);
    byte[] text = decoded.flip().toString().getBytes(UTF_8);
    damaged = result.isError();
    ready = ByteBuffer.allocate(text.length + 1).put(text);
    if (damaged) {
      ready.put(DAMAGE);
    } else if (text.length == 0) {
      fill();
    }
    ready.flip();
  }

  private void fill() throws IOException {
    raw.compact();
    int count = ended ? -1 : in.read(raw.array(), raw.position(), raw.remaining());
    ended = count < 0;
    bytesRead += Math.max(0, count);
    raw.position(raw.position() + Math.max(0, count)).flip();
  }
}
