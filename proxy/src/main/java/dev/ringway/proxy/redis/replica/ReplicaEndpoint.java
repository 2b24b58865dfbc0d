package dev.ringway.proxy.redis.replica;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ReplyScanner;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.ReplyFramer;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.Endpoint;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.RedisAddress;
import dev.ringway.store.spi.ShardContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One connection to a replica. It writes nothing, so no fence concerns it. */
record ReplicaEndpoint(ShardContext context, Endpoint server, Protocol protocol)
    implements ShardEndpoint, Handshake {
  /** Short, since the primary can always be read instead. */
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  @Override
  public String name() {
    return context.node().name();
  }

  @Override
  public String says(String problem) {
    return context.says("has a replica at " + server + " that " + problem);
  }

  @Override
  public ReplyScanner newScanner() {
    return new ReplyFramer();
  }

  @Override
  public Handshake newHandshake() {
    return this;
  }

  @Override
  public void advance(ShardConnection connection, long epoch, InFlight earlier) {}

  @Override
  public Target locate() {
    return new Target(
        server.address(), server.host(), server.port(), address().tls(), Optional.of(TIMEOUT));
  }

  @Override
  public List<byte[]> commands() {
    List<List<String>> words = new ArrayList<>(address().login());
    words.add(List.of("HELLO", protocol == Protocol.RESP2 ? "2" : "3"));
    words.add(Greeting.nameUnfenced(context));
    return words.stream().map(Resp::words).toList();
  }

  @Override
  public Optional<String> problem(int command, byte[] reply) {
    return Resp.isError(reply)
        ? Optional.of(address().refusal(Resp.line(reply)))
        : Optional.empty();
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    return 0;
  }

  private RedisAddress address() {
    return new RedisAddress(context.node());
  }
}
