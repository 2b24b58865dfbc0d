package dev.ringway.proxy.metrics;

/** A number that the proxy keeps. */
public enum Meter {
  CONNECTIONS(Kind.TOTAL, "Clients accepted"),
  COMMANDS(Kind.TOTAL, "Commands received"),
  ERRORS(Kind.TOTAL, "Errors that the proxy itself replied"),
  EVICTIONS(Kind.TOTAL, "Clients disconnected for holding memory or stalling"),
  PULLED_KEYS(Kind.TOTAL, "Moving keys asked for ahead of the sweep"),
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
