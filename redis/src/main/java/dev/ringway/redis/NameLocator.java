package dev.ringway.redis;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a host name. */
final class NameLocator implements Locator {
  private final String host;
  private final int port;
  private final HostName name;
  private final Runnable moved;
  private volatile boolean doubted;
  private @Nullable InetAddress last;

  /** Calls {@code moved} when a doubted name turns out to lead elsewhere. */
  NameLocator(String host, int port, Runnable moved) {
    this.host = host;
    this.port = port;
    this.name = new HostName(host);
    this.moved = moved;
  }

  @Override
  public synchronized Endpoint locate() throws UnknownHostException {
    boolean fresh = doubted;
    doubted = false;
    List<InetAddress> found = name.lookUp(fresh);
    InetAddress previous = last;
    // A name may have several addresses at once, in any order, and that is no failover.
    InetAddress chosen = previous != null && found.contains(previous) ? previous : found.get(0);
    last = chosen;
    if (fresh && previous != null && !chosen.equals(previous)) {
      moved.run();
    }
    return new Endpoint(host, port, new InetSocketAddress(chosen, port));
  }

  @Override
  public void doubt() {
    doubted = true;
  }
}
