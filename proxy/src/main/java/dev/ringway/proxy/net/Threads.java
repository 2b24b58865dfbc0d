package dev.ringway.proxy.net;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.Iterator;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that run a listener's lanes, and the transport that they could get. */
record Threads(EventLoopGroup loops, Transport transport) {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  /**
   * A transport that is present may still be refused: the rings of io_uring may count against the
   * limit on locked memory, which all of a user's processes share.
   */
  static Threads start(int count, int clients) throws IOException {
    Iterator<Transport> candidates = Transport.candidates().iterator();
    while (true) {
      Transport transport = candidates.next();
      try {
        return new Threads(
            new MultiThreadIoEventLoopGroup(
                count, new DefaultThreadFactory("ringway-proxy"), transport.io(clients / count)),
            transport);
      } catch (IllegalStateException e) {
        String why = Objects.requireNonNullElse(e.getCause(), e).getMessage();
        if (!candidates.hasNext()) {
          throw new IOException("cannot set up " + transport + ": " + why, e);
        }
        LOG.warn("Doing without {}, which cannot be set up: {}", transport, why);
      }
    }
  }
}
