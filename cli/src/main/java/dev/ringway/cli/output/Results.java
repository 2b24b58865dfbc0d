package dev.ringway.cli.output;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/**
 * Buffered standard output for one thread. Where {@code System.out} would swallow a failed write
 * and let a command run on, this throws {@link OutputException}.
 */
public final class Results extends OutputStream {
  private final OutputStream target;
  private final byte[] buffer = new byte[1 << 16];
  private int size;

  Results(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int b) {
    if (size == buffer.length) {
      flush();
    }
    buffer[size++] = (byte) b;
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (size == buffer.length) {
        flush();
      }
      int part = Math.min(length - done, buffer.length - size);
      System.arraycopy(bytes, offset + done, buffer, size, part);
      size += part;
      done += part;
    }
  }

  @Override
  public void flush() {
    try {
      if (size > 0) {
        target.write(buffer, 0, size);
      }
    } catch (IOException e) {
      throw new OutputException(e, readerLeft(e));
    } finally {
      size = 0;
    }
  }

  /** The system words its errors in the user's language, so the kind of stream is asked too. */
  private boolean readerLeft(IOException e) {
    return String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
        || (target instanceof FileOutputStream && Descriptor.OUT.isPipe());
  }
}
