package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.NodeMeter;
import io.netty.buffer.ByteBuf;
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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** The life of one socket to a shard: connects, shakes hands, and then feeds its connection. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ShardSocket extends SimpleChannelInboundHandler<ByteBuf> {
  private static final WriteBufferWaterMark UNSENT = new WriteBufferWaterMark(512 << 10, 1 << 20);
  private static final int MAX_ANSWER_BYTES = 64 << 10;

  private final ShardConnection connection;
  private final Lane lane;
  private final ShardEndpoint endpoint;
  private final Handshake handshake;
  private final ReplyScanner scanner;
  private final List<byte[]> answers = new ArrayList<>();
  private final ByteArrayOutputStream answer = new ByteArrayOutputStream();
  private Optional<Duration> timeout = Optional.empty();
  private @Nullable Channel channel;
  private int unanswered;
  private boolean cancelled;

  ShardSocket(ShardConnection connection, Lane lane, ShardEndpoint endpoint) {
    this.connection = connection;
    this.lane = lane;
    this.endpoint = endpoint;
    this.handshake = endpoint.newHandshake();
    this.scanner = endpoint.newScanner();
  }

  void start() {
    offload(handshake::locate, this::connect);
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
    byte[] scratch = lane.replyScratch();
    while (input.isReadable() && !cancelled) {
      int length = Math.min(input.readableBytes(), scratch.length);
      input.readBytes(scratch, 0, length);
      connection.heard();
      for (int at = 0; at < length && !cancelled; ) {
        int end = scanner.scan(scratch, at, length);
        int size = (end < 0 ? length : end) - at;
        if (unanswered == 0) {
          connection.receive(scratch, at, size, end >= 0);
        } else {
          answer.write(scratch, at, size);
          readAnswer(context.channel(), end >= 0);
        }
        at += size;
      }
    }
    connection.wakeAll();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    connection.wakeAll();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(endpoint.says("closed the connection"), NodeMeter.EOFS);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    fail(
        endpoint.says(
            "is unreachable: " + Objects.toString(failure.getMessage(), failure.toString())));
  }

  private void connect(Handshake.Target target) {
    List<byte[]> commands = handshake.commands();
    unanswered = commands.size();
    timeout = target.timeout();
    ChannelFuture connecting =
        lane.transport()
            .client(target.address())
            .group(lane.loop())
            .disableResolver()
            .option(
                ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(Lane.READ_BYTES / 2))
            .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT)
            .handler(this)
            .connect(lane.transport().adapt(target.address()));
    Channel open = connecting.channel();
    channel = open;
    connecting.addListener(
        connected -> {
          if (!connected.isSuccess()) {
            fail(endpoint.says("is unreachable: " + connected.cause().getMessage()));
            return;
          }
          target
              .tls()
              .ifPresent(tls -> open.pipeline().addFirst(new SslHandler(engine(tls, target))));
          open.writeAndFlush(Unpooled.wrappedBuffer(commands.toArray(byte[][]::new)));
        });
  }

  private static SSLEngine engine(SSLContext tls, Handshake.Target target) {
    SSLEngine engine = tls.createSSLEngine(target.host(), target.port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  private void readAnswer(Channel open, boolean whole) {
    if (answer.size() > MAX_ANSWER_BYTES) {
      fail(endpoint.says("does not answer like a shard"));
    } else if (whole) {
      answers.add(answer.toByteArray());
      answer.reset();
      // At once, since a server that is full says so and hangs up.
      Optional<String> problem =
          handshake.problem(answers.size() - 1, answers.get(answers.size() - 1));
      if (problem.isPresent()) {
        fail(endpoint.says(problem.get()));
      } else if (--unanswered == 0) {
        offload(
            () -> handshake.lowestEpoch(answers),
            lowest -> connection.opened(open, lowest, timeout));
      }
    }
  }

  private <T> void offload(Supplier<T> work, Consumer<T> then) {
    lane.offload(
        work,
        (result, failure) -> {
          if (result == null) {
            fail(String.valueOf(failure));
          } else if (!cancelled) {
            then.accept(result);
          }
        });
  }

  private void fail(String problem) {
    fail(problem, NodeMeter.ERRORS);
  }

  private void fail(String problem, NodeMeter how) {
    if (!cancelled) {
      connection.broke(problem, how);
    }
  }
}
