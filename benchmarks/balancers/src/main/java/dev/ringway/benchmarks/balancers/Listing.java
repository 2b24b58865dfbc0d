package dev.ringway.benchmarks.balancers;

import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.StatusOr;
import io.grpc.inprocess.InProcessSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.util.Collection;
import java.util.List;

/** Resolves every {@code listing:} target to the same in-process servers. */
final class Listing extends NameResolverProvider {
  private final NameResolver.ResolutionResult servers;

  Listing(List<EquivalentAddressGroup> servers) {
    this.servers =
        NameResolver.ResolutionResult.newBuilder()
            .setAddressesOrError(StatusOr.fromValue(servers))
            .build();
  }

  @Override
  public Collection<Class<? extends SocketAddress>> getProducedSocketAddressTypes() {
    return List.of(InProcessSocketAddress.class);
  }

  @Override
  protected int priority() {
    return 0;
  }

  @Override
  protected boolean isAvailable() {
    return true;
  }

  @Override
  public String getDefaultScheme() {
    return "listing";
  }

  @Override
  public NameResolver newNameResolver(URI target, NameResolver.Args args) {
    return new NameResolver() {
      @Override
      public String getServiceAuthority() {
        return "all";
      }

      @Override
      public void shutdown() {}

      @Override
      public void start(Listener2 listener) {
        listener.onResult(servers);
      }
    };
  }
}
