package dev.ringway.dubbo;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.BalancerContract;
import dev.ringway.testing.Docs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.directory.StaticDirectory;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DubboBalancerTest extends BalancerContract {
  /** Loopback, under a name that Dubbo does not swap for another address: see the hosts file. */
  private static final String HOST = "loopback.test";

  @BeforeAll
  void startConsumer() {
    ConsumerConfig defaults = new ConsumerConfig();
    defaults.setTimeout(90_000);
    // By default a consumer waits a minute before it connects again.
    defaults.setParameters(
        new HashMap<>(
            Map.of(
                "heartbeat",
                "1000",
                "heartbeat.timeout",
                "9000",
                "dubbo.application.least-reconnect-duration",
                "1")));
    DubboBootstrap.getInstance().application(application("consumer")).consumer(defaults).start();
  }

  @AfterAll
  void stopConsumer() {
    FrameworkModel.defaultModel().destroy();
  }

  @Override
  protected Runnable serve(int port) {
    ProtocolConfig protocol = new ProtocolConfig("dubbo", port);
    protocol.setHost(HOST);
    FrameworkModel process = new FrameworkModel();
    DubboBootstrap bootstrap = DubboBootstrap.newInstance(process);
    ServiceConfig<Echo> service =
        new ServiceConfig<>(bootstrap.getApplicationModel().getDefaultModule());
    service.setInterface(Echo.class);
    service.setScope("remote");
    service.setRef(new Provider(port));
    bootstrap
        .application(application("provider"))
        .registry(new RegistryConfig(RegistryConfig.NO_AVAILABLE))
        .protocol(protocol)
        .service(service)
        .start();
    assertThat(service.getExportedUrls())
        .singleElement()
        .satisfies(
            url -> {
              assertThat(url.getParameter("bind.ip")).isEqualTo(HOST);
              assertThat(url.getParameter("anyhost", false)).isFalse();
            });
    return process::destroy;
  }

  @Override
  protected DubboClient connect(List<Integer> ports, Map<String, String> settings) {
    Map<String, String> parameters = new HashMap<>();
    settings.forEach((name, value) -> parameters.put("ringway." + name, value));
    return new DubboClient(reference(ports, RingwayLoadBalance.NAME), parameters);
  }

  @Test
  void thePagesExampleSendsKeysWhereDubbosOwnBalancerDoes() {
    Docs.assertExamplesAreIn("docs/dubbo.md", DubboBalancerTest.class);

    ReferenceConfig<Echo> reference = new ReferenceConfig<>();
    reference.setInterface(Echo.class);
    reference.setLoadbalance("ringway");
    reference.setParameters(new HashMap<>(Map.of("ringway.epsilon", "0.25")));

    reference.setUrl(urls(ports()));
    try (Client ours = new DubboClient(reference, reference.getParameters());
        Client original = new DubboClient(reference(ports(), "consistenthash"), Map.of())) {
      assertThat(owners(ours)).isEqualTo(owners(original));
    }
  }

  @Test
  void anAsynchronousCallHoldsItsLeaseUntilItsAnswerComes() {
    try (DubboClient client = connect(ports(), Map.of("epsilon", "0"))) {
      int owner = client.call("key", Order.ANSWER);

      CompletableFuture<Integer> open = client.echo.askLater("key", Order.HOLD.name());
      awaitHeld(1);
      assertThat(client.call("key", Order.ANSWER)).isNotEqualTo(owner);
      release();

      assertThat(open.join()).isEqualTo(owner);
      assertThat(client.call("key", Order.ANSWER)).isEqualTo(owner);
    }
  }

  private static ApplicationConfig application(String name) {
    ApplicationConfig application = new ApplicationConfig(name);
    application.setQosEnable(false);
    application.setEnableFileCache(false);
    return application;
  }

  private static ReferenceConfig<Echo> reference(List<Integer> ports, String balancer) {
    ReferenceConfig<Echo> reference = new ReferenceConfig<>();
    reference.setInterface(Echo.class);
    reference.setUrl(urls(ports));
    reference.setLoadbalance(balancer);
    return reference;
  }

  private static String urls(List<Integer> ports) {
    return ports.stream().map(port -> "dubbo://" + HOST + ":" + port).collect(joining(";"));
  }

  private static final class DubboClient implements Client {
    private final ReferenceConfig<Echo> reference;
    private final Echo echo;
    private final StaticDirectory<Echo> directory;
    private final Map<Integer, Invoker<Echo>> providers = new HashMap<>();

    @SuppressWarnings({"unchecked", "deprecation"}) // There is no other way to the directory.
    DubboClient(ReferenceConfig<Echo> reference, Map<String, String> parameters) {
      reference.setParameters(new HashMap<>(parameters));
      this.reference = reference;
      this.echo = reference.get();
      this.directory =
          (StaticDirectory<Echo>) ((ClusterInvoker<Echo>) reference.getInvoker()).getDirectory();
      directory
          .getAllInvokers()
          .forEach(provider -> providers.put(provider.getUrl().getPort(), provider));
    }

    @Override
    public int call(String key, Order order) {
      if (order == Order.OUTLAST) {
        RpcContext.getClientAttachment().setObjectAttachment("timeout", IMPATIENT.toMillis());
      }
      return key == null ? echo.askAnyone() : echo.ask(key, order.name());
    }

    @Override
    public void discover(List<Integer> ports) {
      directory.notify(ports.stream().map(providers::get).toList());
    }

    @Override
    public void close() {
      reference.destroy();
      providers.values().forEach(Invoker::destroy);
    }
  }

  private final class Provider implements Echo {
    private final int port;

    Provider(int port) {
      this.port = port;
    }

    @Override
    public int ask(String key, String order) {
      return obey(port, Order.valueOf(order));
    }

    @Override
    public int askAnyone() {
      return port;
    }

    @Override
    public CompletableFuture<Integer> askLater(String key, String order) {
      return CompletableFuture.completedFuture(ask(key, order));
    }
  }
}
