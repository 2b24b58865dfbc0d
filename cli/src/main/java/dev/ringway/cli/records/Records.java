package dev.ringway.cli.records;

import dev.ringway.store.Entry;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The records of one file, in order. */
interface Records {
  /** Returns the next record, or null after the last. */
  @Nullable Entry next() throws IOException;

  /** Returns the line on which the latest record starts. */
  long line();

  /** Returns how many rows have been passed over because their key or value was null. */
  default long skippedNulls() {
    return 0;
  }
}
