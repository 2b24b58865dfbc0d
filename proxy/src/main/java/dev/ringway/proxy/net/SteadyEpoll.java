package dev.ringway.proxy.net;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoOps;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoOps;

/**
 * Keeps a socket in the epoll set while it waits for nothing. Netty 4.2.21 takes it out then, and
 * fails when it next has to wait, which cuts off a large reply to a client that has closed its own
 * side. An edge-triggered entry with no events costs nothing, and cannot spin on a reset.
 */
final class SteadyEpoll extends ForwardingIoHandler {
  private static final class Registration implements IoRegistration {
    private final IoRegistration real;
    private boolean added;

    Registration(IoRegistration real) {
      this.real = real;
    }

    @Override
    public long submit(IoOps ops) {
      boolean none = EpollIoOps.NONE.equals(ops);
      added |= !none;
      return real.submit(none && added ? EpollIoOps.EPOLLET : ops);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> T attachment() {
      return real.attachment();
    }

    @Override
    public boolean isValid() {
      return real.isValid();
    }

    @Override
    public boolean cancel() {
      return real.cancel();
    }
  }

  SteadyEpoll(IoHandler epoll) {
    super(epoll);
  }

  @Override
  public IoRegistration register(IoHandle handle) throws Exception {
    return new Registration(super.register(handle));
  }
}
