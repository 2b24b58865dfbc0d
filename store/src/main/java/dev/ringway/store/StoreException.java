package dev.ringway.store;

import org.jspecify.annotations.Nullable;

/** A shard or the registry failed, or a change was refused. The message holds no password. */
public class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates one with no cause.
   *
   * @param message what went wrong, and what to do
   */
  public StoreException(String message) {
    super(message);
  }

  /**
   * Creates one with a cause.
   *
   * @param message what went wrong, and what to do
   * @param cause the underlying failure
   */
  public StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
