package dev.ringway.store.spi;

import dev.ringway.store.StoreException;

/** A change cannot work with these shards and keys, however often it is tried. */
public final class UnfitException extends StoreException {
  private static final long serialVersionUID = 1;

  public UnfitException(String message) {
    super(message);
  }
}
