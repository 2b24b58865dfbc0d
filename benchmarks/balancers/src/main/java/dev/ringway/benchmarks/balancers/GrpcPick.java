package dev.ringway.benchmarks.balancers;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.EquivalentAddressGroup;
import io.grpc.LoadBalancer;
import io.grpc.LoadBalancer.PickResult;
import io.grpc.LoadBalancer.PickSubchannelArgs;
import io.grpc.LoadBalancer.SubchannelPicker;
import io.grpc.LoadBalancerProvider;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.NameResolverRegistry;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.inprocess.InProcessSocketAddress;
import io.grpc.util.ForwardingLoadBalancer;
import io.grpc.util.ForwardingLoadBalancerHelper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A pick by header, with the picker that a real channel to in-process servers ends up with. */
@State(Scope.Thread)
public class GrpcPick {
  private static final String HEADER = "x-user";

  @Param({"ringway", "ring_hash_experimental"})
  public String balancer;

  @Param({"10", "100", "1000"})
  public int servers;

  private final List<Server> started = new ArrayList<>();
  private final List<EquivalentAddressGroup> addresses = new ArrayList<>();
  private final Call[] calls = new Call[Main.KEYS];
  private volatile SubchannelPicker picker =
      new LoadBalancer.FixedResultPicker(PickResult.withNoResult());
  private ManagedChannel channel;
  private int next;

  @Setup
  public void connect() throws IOException, InterruptedException {
    // Without this, gRPC's own policy takes its key only from xDS.
    System.setProperty("GRPC_EXPERIMENTAL_RING_HASH_SET_REQUEST_HASH_KEY", "true");
    for (int i = 0; i < servers; i++) {
      started.add(InProcessServerBuilder.forName("server" + i).directExecutor().build().start());
      addresses.add(new EquivalentAddressGroup(new InProcessSocketAddress("server" + i)));
    }
    LoadBalancerRegistry.getDefaultRegistry().register(new Watching());
    NameResolverRegistry.getDefaultRegistry().register(new Listing(addresses));
    channel =
        InProcessChannelBuilder.forTarget("listing:///all")
            .defaultLoadBalancingPolicy("watching")
            .build();
    channel.getState(true);
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    for (int i = 0; i < calls.length; i++) {
      calls[i] = new Call(Main.key(i));
      // gRPC's own policy connects to a server only when a key asks for it.
      while (picker.pickSubchannel(calls[i]).getSubchannel() == null) {
        if (System.nanoTime() - deadline > 0) {
          throw new IllegalStateException(balancer + " did not connect");
        }
        Thread.sleep(0, 1000);
      }
      if (!picker.pickSubchannel(calls[i]).equals(picker.pickSubchannel(new Call(Main.key(i))))) {
        throw new IllegalStateException(balancer + " does not pick by the header");
      }
    }
  }

  @TearDown
  public void close() {
    channel.shutdownNow();
    started.forEach(Server::shutdownNow);
  }

  @Benchmark
  public PickResult pick() {
    return picker.pickSubchannel(calls[next++ & (Main.KEYS - 1)]);
  }

  /** Runs the policy under test, and keeps the pickers that it publishes. */
  private final class Watching extends LoadBalancerProvider {
    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public int getPriority() {
      return 5;
    }

    @Override
    public String getPolicyName() {
      return "watching";
    }

    @Override
    public LoadBalancer newLoadBalancer(LoadBalancer.Helper helper) {
      LoadBalancerProvider provider =
          requireNonNull(LoadBalancerRegistry.getDefaultRegistry().getProvider(balancer));
      String field = balancer.equals("ringway") ? "header" : "requestHashHeader";
      Object config = provider.parseLoadBalancingPolicyConfig(Map.of(field, HEADER)).getConfig();
      LoadBalancer watched =
          provider.newLoadBalancer(
              new ForwardingLoadBalancerHelper() {
                @Override
                protected LoadBalancer.Helper delegate() {
                  return helper;
                }

                @Override
                public void updateBalancingState(ConnectivityState state, SubchannelPicker newest) {
                  picker = newest;
                }
              });
      return new ForwardingLoadBalancer() {
        @Override
        protected LoadBalancer delegate() {
          return watched;
        }

        @Override
        public Status acceptResolvedAddresses(ResolvedAddresses resolved) {
          return watched.acceptResolvedAddresses(
              resolved.toBuilder().setLoadBalancingPolicyConfig(config).build());
        }
      };
    }
  }

  private static final class Call extends PickSubchannelArgs {
    private final Metadata headers = new Metadata();

    Call(String key) {
      headers.put(Metadata.Key.of(HEADER, Metadata.ASCII_STRING_MARSHALLER), key);
    }

    @Override
    public CallOptions getCallOptions() {
      return CallOptions.DEFAULT;
    }

    @Override
    public Metadata getHeaders() {
      return headers;
    }

    @Override
    public MethodDescriptor<?, ?> getMethodDescriptor() {
      throw new UnsupportedOperationException("neither policy asks");
    }
  }
}
