package dev.ringway.proxy.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.resp.MalformedException;
import dev.ringway.proxy.resp.ReplyFramer;
import dev.ringway.proxy.resp.Resp;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.RedisAddress;
import dev.ringway.store.spi.Marker;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslHandler;
import java.io.ByteArrayOutputStream;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** The life of one socket to a shard: connects, logs in, greets, and then feeds its upstream. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Dial extends SimpleChannelInboundHandler<ByteBuf> {
  private static final WriteBufferWaterMark UNSENT = new WriteBufferWaterMark(512 << 10, 1 << 20);
  private static final int MAX_GREETING_BYTES = 64 << 10;

  /**
   * Finding this out may block, or fail for want of a variable or a file: only this shard suffers.
   */
  private record Target(RedisAddress redis, SocketAddress address, Optional<SSLContext> tls) {
    static Target of(RedisAddress redis) {
      return new Target(redis, redis.resolve(), redis.tls());
    }
  }

  private final Upstream upstream;
  private final Lane lane;
  private final Greeting greeting;

  private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
  private @Nullable RedisAddress address;
  private @Nullable Channel channel;
  private boolean greeted;
  private boolean cancelled;

  Dial(Upstream upstream) {
    this.upstream = upstream;
    this.lane = upstream.lane;
    this.greeting = new Greeting(upstream.context);
  }

  void start() {
    lane.offload(
        () -> Target.of(new RedisAddress(upstream.context.node())),
        (target, failure) -> {
          if (target == null) {
            fail(String.valueOf(failure));
          } else if (!cancelled) {
            connect(target);
          }
        });
  }

  void cancel() {
    cancelled = true;
    if (channel != null) {
      channel.close();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf input)
      throws MalformedException {
    byte[] scratch = lane.replyScratch;
    while (input.isReadable() && !cancelled) {
      int length = Math.min(input.readableBytes(), scratch.length);
      input.readBytes(scratch, 0, length);
      if (greeted) {
        upstream.receive(scratch, length);
      } else {
        answers.write(scratch, 0, length);
        readGreeting(context.channel());
      }
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    upstream.wakeAll();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(upstream.context.says("closed the connection"));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    fail(
        upstream.context.says(
            "is unreachable: " + Objects.toString(failure.getMessage(), failure.toString())));
  }

  private void connect(Target target) {
    address = target.redis();
    List<List<String>> commands = new ArrayList<>(target.redis().login());
    commands.addAll(
        lane.settings.fenced()
            ? List.of(greeting.name(), Greeting.READ_MARKER)
            : List.of(List.of("PING")));
    // The replies are collected as the elements of one array.
    answers.writeBytes(("*" + commands.size() + "\r\n").getBytes(UTF_8));
    ChannelFuture connecting =
        new Bootstrap()
            .group(lane.loop)
            .channelFactory(Transport.client(target.address()))
            .disableResolver()
            .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(Lane.READ_BYTES / 2))
            .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT)
            .handler(this)
            .connect(Transport.adapt(target.address()));
    Channel open = connecting.channel();
    channel = open;
    connecting.addListener(
        connected -> {
          if (!connected.isSuccess()) {
            fail(upstream.context.says("is unreachable: " + connected.cause().getMessage()));
            return;
          }
          target
              .tls()
              .ifPresent(
                  tls -> open.pipeline().addFirst(new SslHandler(engine(tls, target.redis()))));
          open.writeAndFlush(
              Unpooled.wrappedBuffer(Resp.join(commands.stream().map(Resp::words).toList())));
        });
  }

  private static SSLEngine engine(SSLContext tls, RedisAddress redis) {
    SSLEngine engine = tls.createSSLEngine(redis.host(), redis.port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  private void readGreeting(Channel open) throws MalformedException {
    byte[] bytes = answers.toByteArray();
    if (new ReplyFramer().scan(bytes, 0, bytes.length) < 0) {
      if (bytes.length > MAX_GREETING_BYTES) {
        fail(upstream.context.says("does not answer like Redis"));
      }
      return;
    }
    RedisAddress redis = Objects.requireNonNull(address);
    List<byte[]> replies = Resp.elementsOf(bytes);
    Optional<byte[]> error = replies.stream().filter(Resp::isError).findFirst();
    if (error.isPresent()) {
      fail(upstream.context.says(redis.refusal(Resp.line(error.get()))));
      return;
    }
    greeted = true;
    if (!lane.settings.fenced()) {
      upstream.opened(open, 0, redis.timeout());
      return;
    }
    Optional<Marker> marker = marker(replies.get(replies.size() - 1));
    lane.offload(
        () -> greeting.lowestEpoch(marker),
        (lowest, failure) -> {
          if (lowest == null) {
            fail(String.valueOf(failure));
          } else if (!cancelled) {
            upstream.opened(open, lowest, redis.timeout());
          }
        });
  }

  private static Optional<Marker> marker(byte[] reply) {
    List<@Nullable String> fields = new ArrayList<>();
    for (byte[] element : Resp.elementsOf(reply)) {
      byte[] field = Resp.contentOf(element);
      fields.add(field == null ? null : new String(field, UTF_8));
    }
    return Greeting.marker(fields);
  }

  private void fail(String problem) {
    if (!cancelled) {
      upstream.broke(problem, false);
    }
  }
}
