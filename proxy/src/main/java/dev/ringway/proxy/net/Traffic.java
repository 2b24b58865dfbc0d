package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.NodeMeter;
import dev.ringway.proxy.metrics.NodeMeters;

/**
 * Counts one connection's traffic in plain fields, and adds it to its node's meters now and then.
 */
final class Traffic {
  private final NodeMeters meters;
  private long requests;
  private long requestBytes;
  private long responses;
  private long responseBytes;
  private int reportedQueue;
  private int reportedOpen;

  Traffic(NodeMeters meters) {
    this.meters = meters;
  }

  void sent(int bytes) {
    requests++;
    requestBytes += bytes;
  }

  void received(int bytes, boolean last) {
    responses += last ? 1 : 0;
    responseBytes += bytes;
    meters.forgive();
  }

  void refused() {
    meters.add(NodeMeter.REFUSALS, 1);
    meters.failed();
  }

  /**
   * Counts the end of a socket. The proxy reconnects unasked, so a socket without commands is a
   * failure only if it was open, and the first in a row.
   */
  void broke(NodeMeter how, boolean open, boolean busy) {
    meters.add(how, 1);
    if (busy || (open && meters.failuresInARow() == 0)) {
      meters.failed();
    }
  }

  void report(int queue, boolean open) {
    if (requests + responseBytes == 0 && queue == reportedQueue && open == (reportedOpen == 1)) {
      return;
    }
    meters.add(NodeMeter.REQUESTS, requests);
    meters.add(NodeMeter.REQUEST_BYTES, requestBytes);
    meters.add(NodeMeter.RESPONSES, responses);
    meters.add(NodeMeter.RESPONSE_BYTES, responseBytes);
    meters.add(NodeMeter.QUEUE, queue - reportedQueue);
    meters.add(NodeMeter.CONNECTIONS, (open ? 1 : 0) - reportedOpen);
    requests = 0;
    requestBytes = 0;
    responses = 0;
    responseBytes = 0;
    reportedQueue = queue;
    reportedOpen = open ? 1 : 0;
  }
}
