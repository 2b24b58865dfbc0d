package dev.ringway.grpc;

import static io.grpc.Metadata.ASCII_STRING_MARSHALLER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Await;
import dev.ringway.testing.BalancerContract;
import dev.ringway.testing.Docs;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ConnectivityState;
import io.grpc.EquivalentAddressGroup;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusOr;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.AbstractStub;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class GrpcBalancerTest extends BalancerContract {
  private static final MethodDescriptor<String, String> ASK =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("Echo/Ask")
          .build();

  @Override
  protected Runnable serve(int port) {
    ServerServiceDefinition echo =
        ServerServiceDefinition.builder("Echo")
            .addMethod(
                ASK, ServerCalls.asyncUnaryCall((order, reply) -> answer(port, order, reply)))
            .build();
    try {
      Server server =
          NettyServerBuilder.forAddress(loopback(port)).addService(echo).build().start();
      return () -> Await.until("the server stops", server.shutdownNow()::isTerminated);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Client connect(List<Integer> ports, Map<String, String> settings) {
    return new GrpcClient(groups(ports), settings);
  }

  @Test
  void thePagesExamplesSendAKeyToItsOwner() {
    Docs.assertExamplesAreIn("docs/grpc.md", GrpcBalancerTest.class);
    String target = new Discovery(groups(ports())).target();
    Placement placement =
        Strategy.ring().place(ports().stream().map(port -> Node.of("127.0.0.1:" + port)).toList());

    Map<String, ?> policy = Map.of("ringway", Map.of("header", "x-user"));
    ManagedChannel channel =
        Grpc.newChannelBuilder(target, InsecureChannelCredentials.create())
            .defaultServiceConfig(Map.of("loadBalancingConfig", List.of(policy)))
            .build();

    try {
      EchoStub stub = new EchoStub(channel, CallOptions.DEFAULT);
      for (int i = 0; i < 20; i++) {
        String user = "user " + i;
        EchoStub forUser = stub.withOption(RingwayLoadBalancerProvider.KEY, user);
        assertThat(placement.locate(user).name()).endsWith(":" + forUser.ask());
        Channel contrary = withHeader(channel, "someone else");
        assertThat(new EchoStub(contrary, forUser.getCallOptions()).ask()).isEqualTo(forUser.ask());
        assertThat(new EchoStub(withHeader(channel, user), CallOptions.DEFAULT).ask())
            .isEqualTo(forUser.ask());
      }
    } finally {
      channel.shutdownNow();
    }
  }

  @Test
  void aResolverCanNameAndWeighServersAndMoveThemWithTheirKeys() {
    Placement placement =
        Strategy.ring().place(List.of(Node.of("cache-0", 2).withZone("east"), Node.of("cache-1")));
    EquivalentAddressGroup other = group(ports().get(1), placement.nodes().get(1));
    InetSocketAddress address = loopback(ports().get(0));

    Node node = Node.of("cache-0", 2).withZone("east");
    EquivalentAddressGroup group =
        new EquivalentAddressGroup(
            address, Attributes.newBuilder().set(RingwayLoadBalancerProvider.NODE, node).build());

    try (GrpcClient client = new GrpcClient(List.of(group, other), Map.of())) {
      List<Integer> owners = owners(client);
      for (int i = 0; i < owners.size(); i++) {
        assertThat(owners.get(i))
            .isEqualTo(ports().get(placement.locate("key " + i).equals(node) ? 0 : 1));
      }

      client.discovery.report(StatusOr.fromValue(List.of(other, group(ports().get(2), node))));
      List<Integer> moved =
          owners.stream().map(port -> port == address.getPort() ? ports().get(2) : port).toList();
      Await.until("the keys follow", () -> owners(client).equals(moved));
    }
  }

  @Test
  void knownServersOutliveAResolversFailureAndAListThatCannotBePlaced() {
    try (GrpcClient client = new GrpcClient(groups(ports()), Map.of())) {
      List<Integer> owners = owners(client);

      client.discovery.report(StatusOr.fromStatus(Status.UNAVAILABLE));
      assertThat(client.discovery.report(StatusOr.fromValue(List.of())).isOk()).isFalse();
      Status tooHeavy =
          client.discovery.report(
              StatusOr.fromValue(List.of(group(ports().get(0), Node.of("a", 1e9)))));

      assertThat(tooHeavy.getDescription()).contains("ringway cannot use the addresses", "points");
      assertThat(owners(client)).isEqualTo(owners);
    }
  }

  @Test
  void withEveryServerDownACallFailsUnlessItWaitsForReady() throws Exception {
    int port = ports().get(0);
    stop(port);
    try (GrpcClient client = new GrpcClient(groups(List.of(port)), Map.of("epsilon", "0"))) {
      assertThatThrownBy(() -> client.call("key", Order.ANSWER))
          .hasMessageContaining("UNAVAILABLE");
      // gRPC fails the waiting calls before it records the state.
      Await.until(
          "the channel has failed",
          () -> client.channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE);

      Future<String> patient =
          ClientCalls.futureUnaryCall(
              client.channel.newCall(ASK, CallOptions.DEFAULT.withWaitForReady()), "ANSWER");
      Runnable stop = serve(port);
      try {
        assertThat(patient.get(90, SECONDS)).isEqualTo(Integer.toString(port));
      } finally {
        stop.run();
      }
    }
  }

  @Test
  void aBadConfigIsRefusedWhenTheChannelIsBuilt() {
    Map<Map<String, ?>, String> complaints =
        Map.of(
            Map.of("heder", "x"), "unknown field 'heder'",
            Map.of("header", "x-user-bin"), "x-user-bin",
            Map.of("header", true), "must be a string or a number",
            Map.of("points", 1.5), "'1.5' is not a valid number",
            Map.of("strategy", "slots"), "clients would disagree");
    complaints.forEach(
        (fields, complaint) ->
            assertThatThrownBy(() -> channel(new Discovery(List.of()), fields))
                .hasMessageContaining(complaint));
    channel(new Discovery(List.of()), Map.of("points", 100.0, "hashTag", "{}", "epsilon", 0.5))
        .shutdownNow();
  }

  private void answer(int port, String order, StreamObserver<String> reply) {
    try {
      reply.onNext(Integer.toString(obey(port, Order.valueOf(order))));
      reply.onCompleted();
    } catch (IllegalStateException e) {
      reply.onError(e);
    }
  }

  private static ManagedChannel channel(Discovery discovery, Map<String, ?> fields) {
    return Grpc.newChannelBuilder(discovery.target(), InsecureChannelCredentials.create())
        .defaultServiceConfig(Map.of("loadBalancingConfig", List.of(Map.of("ringway", fields))))
        .build();
  }

  private static Channel withHeader(Channel channel, String user) {
    Metadata headers = new Metadata();
    headers.put(Metadata.Key.of("x-user", ASCII_STRING_MARSHALLER), user);
    return ClientInterceptors.intercept(
        channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  private static List<EquivalentAddressGroup> groups(List<Integer> ports) {
    return ports.stream().map(port -> new EquivalentAddressGroup(loopback(port))).toList();
  }

  private static EquivalentAddressGroup group(int port, Node node) {
    return new EquivalentAddressGroup(
        loopback(port),
        Attributes.newBuilder().set(RingwayLoadBalancerProvider.NODE, node).build());
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  private static final class GrpcClient implements Client {
    private final Discovery discovery;
    private final ManagedChannel channel;

    GrpcClient(List<EquivalentAddressGroup> servers, Map<String, String> settings) {
      Map<String, String> fields = new HashMap<>(settings);
      fields.put("header", "x-user");
      this.discovery = new Discovery(servers);
      this.channel = channel(discovery, fields);
    }

    @Override
    public int call(String key, Order order) {
      long millis = order == Order.OUTLAST ? IMPATIENT.toMillis() : 90_000;
      return Integer.parseInt(
          ClientCalls.blockingUnaryCall(
              key == null ? channel : withHeader(channel, key),
              ASK,
              CallOptions.DEFAULT.withDeadlineAfter(millis, MILLISECONDS),
              order.name()));
    }

    @Override
    public void discover(List<Integer> ports) {
      assertThat(discovery.report(StatusOr.fromValue(groups(ports))).isOk()).isTrue();
    }

    @Override
    public void close() {
      channel.shutdownNow();
    }
  }

  /** What protoc would generate. */
  private static final class EchoStub extends AbstractStub<EchoStub> {
    EchoStub(Channel channel, CallOptions options) {
      super(channel, options);
    }

    String ask() {
      return ClientCalls.blockingUnaryCall(getChannel(), ASK, getCallOptions(), "ANSWER");
    }

    @Override
    protected EchoStub build(Channel channel, CallOptions options) {
      return new EchoStub(channel, options);
    }
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream bytes) {
      try {
        return new String(bytes.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
