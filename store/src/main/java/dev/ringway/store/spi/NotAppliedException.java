package dev.ringway.store.spi;

import dev.ringway.store.StoreException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An operation certainly did not happen: its shard turned its epoch away, or was not reached. It is
 * safe to try again if the registry has a newer epoch.
 */
public final class NotAppliedException extends StoreException {
  private static final long serialVersionUID = 1;

  public NotAppliedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Runs something that can be repeated without harm, so that any failure counts as this one. */
  public static <T> T repeatable(Supplier<T> action) {
    try {
      return action.get();
    } catch (NotAppliedException e) {
      throw e;
    } catch (StoreException e) {
      throw new NotAppliedException(String.valueOf(e.getMessage()), e);
    }
  }
}
