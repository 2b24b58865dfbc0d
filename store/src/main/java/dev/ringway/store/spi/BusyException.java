package dev.ringway.store.spi;

import dev.ringway.store.StoreException;
import org.jspecify.annotations.Nullable;

/** A server is there, with its keys, but cannot serve just now. */
public final class BusyException extends StoreException {
  private static final long serialVersionUID = 1;

  public BusyException(String message) {
    super(message);
  }

  /** Returns whether a failure is, or was caused by, one of these. */
  public static boolean behind(@Nullable Throwable failure) {
    return failure != null && (failure instanceof BusyException || behind(failure.getCause()));
  }
}
