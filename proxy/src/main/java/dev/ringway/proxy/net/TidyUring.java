package dev.ringway.proxy.net;

import io.netty.channel.IoHandler;
import java.util.concurrent.CompletableFuture;

/**
 * Lets the kernel finish its last read before the ring's memory is freed. Netty 4.2.21 always has a
 * read open on the descriptor that wakes its thread. At the end it only asks for that to be
 * cancelled, so the read can still complete, into freed memory. It does wait for the read if a
 * wake-up is under way, so one is sent.
 */
final class TidyUring extends ForwardingIoHandler {
  TidyUring(IoHandler uring) {
    super(uring);
  }

  @Override
  public void destroy() {
    // A wake-up from the ring's own thread would be ignored.
    CompletableFuture.runAsync(this::wakeup, task -> new Thread(task, "ringway-waker").start())
        .join();
    super.destroy();
  }
}
