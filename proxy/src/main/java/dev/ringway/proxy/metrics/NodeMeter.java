package dev.ringway.proxy.metrics;

/** A number that the proxy keeps for each node, over all its connections to it. */
public enum NodeMeter {
  REQUESTS(Meter.Kind.TOTAL, "Commands sent"),
  REQUEST_BYTES(Meter.Kind.TOTAL, "Bytes of the commands sent"),
  RESPONSES(Meter.Kind.TOTAL, "Replies received"),
  RESPONSE_BYTES(Meter.Kind.TOTAL, "Bytes received"),
  ERRORS(Meter.Kind.TOTAL, "Connections that failed or could not be made"),
  EOFS(Meter.Kind.TOTAL, "Connections that the server closed"),
  TIMEOUTS(Meter.Kind.TOTAL, "Connections given up for the server's silence"),
  REFUSALS(Meter.Kind.TOTAL, "Requests not sent because the server was down"),
  EJECTIONS(Meter.Kind.TOTAL, "Times that a fixed pool went on without the server"),
  CONNECTIONS(Meter.Kind.LEVEL, "Connections open"),
  QUEUE(Meter.Kind.LEVEL, "Commands that await their replies");

  private final Meter.Kind kind;
  private final String description;

  NodeMeter(Meter.Kind kind, String description) {
    this.kind = kind;
    this.description = description;
  }

  Meter.Kind kind() {
    return kind;
  }

  String description() {
    return description;
  }
}
