package dev.ringway.grpc;

import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.NameResolverRegistry;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** A name resolver that reports what the test tells it to, under a scheme of its own. */
final class Discovery extends NameResolverProvider {
  private static final AtomicInteger MADE = new AtomicInteger();

  private final String scheme = "listed" + MADE.incrementAndGet();
  private final List<EquivalentAddressGroup> first;
  private volatile NameResolver.Args args;
  private volatile NameResolver.Listener2 listener;

  Discovery(List<EquivalentAddressGroup> first) {
    this.first = first;
    NameResolverRegistry.getDefaultRegistry().register(this);
  }

  String target() {
    return scheme + ":///echo";
  }

  /** Returns once the balancer has taken the news, with its verdict. */
  Status report(StatusOr<List<EquivalentAddressGroup>> addresses) {
    CompletableFuture<Status> verdict = new CompletableFuture<>();
    args.getSynchronizationContext().execute(() -> verdict.complete(deliver(addresses)));
    return verdict.join();
  }

  private Status deliver(StatusOr<List<EquivalentAddressGroup>> addresses) {
    return listener.onResult2(
        NameResolver.ResolutionResult.newBuilder().setAddressesOrError(addresses).build());
  }

  @Override
  public NameResolver newNameResolver(URI target, NameResolver.Args args) {
    this.args = args;
    return new NameResolver() {
      @Override
      public void start(Listener2 started) {
        listener = started;
        deliver(StatusOr.fromValue(first));
      }

      @Override
      public String getServiceAuthority() {
        return "echo";
      }

      @Override
      public void shutdown() {}
    };
  }

  @Override
  public String getDefaultScheme() {
    return scheme;
  }

  @Override
  protected boolean isAvailable() {
    return true;
  }

  @Override
  protected int priority() {
    return 0;
  }
}
