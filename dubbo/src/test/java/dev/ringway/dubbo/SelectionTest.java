package dev.ringway.dubbo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.directory.StaticDirectory;
import org.apache.dubbo.rpc.cluster.loadbalance.ConsistentHashLoadBalance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Picks among more providers than could be started. Their addresses are only names. */
class SelectionTest {
  private final LoadBalance ours = new RingwayLoadBalance();
  private final LoadBalance original = new ConsistentHashLoadBalance();

  private record Provider(URL getUrl) implements Invoker<Echo> {
    @Override
    public Class<Echo> getInterface() {
      return Echo.class;
    }

    @Override
    public Result invoke(Invocation invocation) {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void destroy() {}
  }

  /** Ports 208, 2080 and 2081 share labels such as ":20810", so the order of the list matters. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "hash.nodes=50",
        "hash.arguments=2,0,7",
        "hash.nodes=8&ask.hash.nodes=320&ask.hash.arguments=1"
      })
  void itPicksWhatDubbosOwnBalancerPicks(String parameters) {
    List<Invoker<Echo>> providers = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      int port = List.of(208, 2080, 2081).get(i % 3);
      providers.add(provider("h" + i / 3 + ".test:" + port, "weight=" + i * 10 + "&" + parameters));
    }
    Collections.shuffle(providers, new Random(1));

    for (List<Invoker<Echo>> list : List.of(providers, providers.subList(3, 20))) {
      for (long i = 0; i < 2000; i++) {
        Invocation call =
            call("ask", i % 2 == 0 ? "clé " + i : i, i % 7 == 0 ? null : -i, List.of(i));
        assertThat(pick(ours, list, call)).isSameAs(pick(original, list, call));
      }
    }
    Invocation generic = call("$invoke", "ask", new String[0], new Object[] {"a", "b", "c"});
    assertThat(pick(ours, providers, generic))
        .isSameAs(pick(original, providers, call("ask", "a", "b", "c")));
  }

  @Test
  void aRetryGoesWhereTheKeyWouldWithoutTheProvidersThatFailed() {
    List<Invoker<Echo>> all = providers(20, "");
    List<Invoker<Echo>> untried = new ArrayList<>(all);
    Invocation call = call("ask", "key");

    while (!untried.isEmpty()) {
      Invoker<Echo> next = pick(ours, all, call);
      assertThat(next).isSameAs(pick(original, untried, call));
      call.addInvokedInvoker(next);
      untried.remove(next);
    }
    assertThat(pick(ours, all, call)).isSameAs(pick(original, all, call));
  }

  @Test
  void aDirectorysWholeListIsNotReadAgainButAPartOfItIs() {
    List<Invoker<Echo>> all = providers(500, "hash.nodes=4");
    StaticDirectory<Echo> directory = new StaticDirectory<>(all);
    AtomicInteger readings = new AtomicInteger();
    for (int i = 0; i < 100; i++) {
      Invocation call = call("ask", i);
      ClusterCall.begin(call, directory);
      List<Invoker<Echo>> listed = directory.list(call);
      List<Invoker<Echo>> counted =
          new AbstractList<>() {
            @Override
            public Invoker<Echo> get(int index) {
              readings.incrementAndGet();
              return listed.get(index);
            }

            @Override
            public int size() {
              return listed.size();
            }
          };
      assertThat(pick(ours, counted, call)).isSameAs(pick(original, all, call));
      assertThat(pick(ours, all.subList(0, 2), call)).isIn(all.subList(0, 2));
    }
    assertThat(readings.get()).isLessThan(3 * 500);
  }

  @Test
  void aListThatWasReplacedDuringTheCallIsNotMistakenForTheNewOne() {
    List<Invoker<Echo>> all = providers(3, "");
    StaticDirectory<Echo> directory = new StaticDirectory<>(all.subList(0, 2));
    Invocation early = call("ask", "key");
    ClusterCall.begin(early, directory);
    List<Invoker<Echo>> stale = directory.list(early);
    directory.notify(List.of(all.get(0), all.get(2)));
    assertThat(pick(ours, stale, early)).isIn(stale);

    for (int i = 0; i < 50; i++) {
      Invocation call = call("ask", i);
      ClusterCall.begin(call, directory);
      assertThat(pick(ours, directory.list(call), call)).isNotSameAs(all.get(1));
    }
  }

  @Test
  void aWeightedStrategyFollowsTheWeightsAndSparesAProviderOfNone() {
    List<Invoker<Echo>> providers =
        IntStream.of(0, 100, 300)
            .mapToObj(w -> provider("w" + w + ".test:1", "ringway.strategy=maglev&weight=" + w))
            .toList();

    List<Invoker<Echo>> picks =
        IntStream.range(0, 4000).mapToObj(i -> pick(ours, providers, call("ask", i))).toList();

    assertThat(picks).doesNotContain(providers.get(0));
    assertThat(Collections.frequency(picks, providers.get(1))).isBetween(900, 1100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ringway.strategy=slots",
        "hash.arguments=first",
        "hash.nodes=3",
        "ringway.epsilon=-1"
      })
  void badParametersFailTheCallAndNameItsMethod(String parameters) {
    assertThatThrownBy(() -> pick(ours, providers(2, parameters), call("ask", "key")))
        .isInstanceOf(RpcException.class)
        .hasMessageContaining("bad ringway parameters for echo.ask");
  }

  private static Invoker<Echo> pick(
      LoadBalance balancer, List<Invoker<Echo>> providers, Invocation call) {
    return balancer.select(providers, providers.get(0).getUrl(), call);
  }

  private static List<Invoker<Echo>> providers(int count, String parameters) {
    return IntStream.range(0, count)
        .mapToObj(i -> provider("h" + i + ".test:1", parameters))
        .toList();
  }

  private static Invoker<Echo> provider(String address, String parameters) {
    return new Provider(URL.valueOf("dubbo://" + address + "/echo?" + parameters));
  }

  private static Invocation call(String method, Object... arguments) {
    return new RpcInvocation(null, method, "echo", "echo", new Class<?>[0], arguments);
  }
}
