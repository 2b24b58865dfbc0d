package dev.ringway.proxy.metrics;

/** A number that the proxy keeps. */
public enum Meter {
  CONNECTIONS(Kind.TOTAL, "Clients accepted"),
  COMMANDS(Kind.TOTAL, "Commands received"),
  ERRORS(Kind.TOTAL, "Errors that the proxy itself replied"),
  EVICTIONS(Kind.TOTAL, "Clients disconnected for holding memory or stalling"),
  CLIENT_HANG_UPS(Kind.TOTAL, "Clients that closed their connection"),
  CLIENT_FAILURES(Kind.TOTAL, "Clients whose connection broke, or that broke the protocol"),
  FRAGMENTS(Kind.TOTAL, "Parts into which requests with many keys were split"),
  PULLED_KEYS(Kind.TOTAL, "Moving keys asked for ahead of the sweep"),
  CHANCE_COMMANDS(Kind.TOTAL, "Commands that worked only because their keys share a node today"),
  KEYLESS_WRITES(Kind.TOTAL, "Scripts that declared no key and seem to write"),
  BLOCKED_CLIENTS(Kind.LEVEL, "Clients that wait in a blocking command"),
  SUBSCRIPTIONS(Kind.LEVEL, "Channels and patterns, counted for each subscriber"),
  WATCH_CONNECTIONS(Kind.LEVEL, "Connections to shards that a WATCH occupies"),
  CLIENTS(Kind.LEVEL, "Clients connected"),
  BUFFERED_BYTES(Kind.LEVEL, "Requests and replies held for clients");

  enum Kind {
    /** Only ever rises. */
    TOTAL,
    LEVEL
  }

  private final Kind kind;
  private final String description;

  Meter(Kind kind, String description) {
    this.kind = kind;
    this.description = description;
  }

  Kind kind() {
    return kind;
  }

  String description() {
    return description;
  }
}
