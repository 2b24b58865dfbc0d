package dev.ringway.cli.output;

import java.io.IOException;

/** Standard output took no more. */
public final class OutputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean readerLeft;

  OutputException(IOException cause, boolean readerLeft) {
    super("cannot write the output: " + cause.getMessage(), cause);
    this.readerLeft = readerLeft;
  }

  /** Returns whether the reader closed the pipe, as {@code head} does, which is no failure. */
  public boolean readerLeft() {
    return readerLeft;
  }
}
