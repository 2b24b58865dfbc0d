package dev.ringway.store.spi;

import java.util.Map;
import java.util.Optional;

/** Where a cluster's state and its members' leases live, as one member uses it. Thread-safe. */
public interface Registry extends AutoCloseable {
  /** The state as stored, with whatever the registry needs to tell that it is still the latest. */
  record Document(String text, long version) {}

  /** Returns the latest state, never a cached one, or nothing if there is no cluster. */
  Optional<Document> read();

  /** Stores the first state, or returns false if there is one. */
  boolean create(String text);

  /** Replaces the state, or returns false if it is no longer the expected one. */
  boolean replace(Document expected, String text);

  /** Takes a lease for a member, and from now on calls the listener when the state may be new. */
  void join(String member, Runnable listener);

  /**
   * Renews the lease, taking it again if it ran out, and says which epoch the member has reached.
   */
  void acknowledge(long epoch);

  /** Returns each live member's acknowledged epoch. */
  Map<String, Long> members();

  /** Gives up the lease. */
  @Override
  void close();
}
