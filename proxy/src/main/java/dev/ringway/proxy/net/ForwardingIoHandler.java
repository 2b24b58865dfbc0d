package dev.ringway.proxy.net;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoRegistration;

/** Passes every call on to one of Netty's handlers, so that a subclass can mend one of them. */
abstract class ForwardingIoHandler implements IoHandler {
  private final IoHandler real;

  ForwardingIoHandler(IoHandler real) {
    this.real = real;
  }

  @Override
  public IoRegistration register(IoHandle handle) throws Exception {
    return real.register(handle);
  }

  @Override
  public void initialize() {
    real.initialize();
  }

  @Override
  public int run(IoHandlerContext context) {
    return real.run(context);
  }

  @Override
  public void prepareToDestroy() {
    real.prepareToDestroy();
  }

  @Override
  public void destroy() {
    real.destroy();
  }

  @Override
  public void wakeup() {
    real.wakeup();
  }

  @Override
  public boolean isCompatible(Class<? extends IoHandle> type) {
    return real.isCompatible(type);
  }
}
