import org.jspecify.annotations.NullMarked;

/** A Redis-protocol proxy that reshards live. */
@NullMarked
@SuppressWarnings("requires-automatic") // Micrometer's modules are automatic.
module dev.ringway.proxy {
  requires transitive dev.ringway.store;
  requires dev.ringway.redis;
  requires io.netty.buffer;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.transport;
  requires io.netty.transport.classes.epoll;
  requires io.netty.transport.classes.io_uring;
  requires io.netty.transport.unix.common;
  requires jdk.httpserver;
  requires jdk.management;
  requires micrometer.core;
  requires micrometer.registry.prometheus;
  requires org.slf4j;

  exports dev.ringway.proxy;
}
