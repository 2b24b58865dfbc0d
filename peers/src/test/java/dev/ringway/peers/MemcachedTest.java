package dev.ringway.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import net.spy.memcached.AddrUtil;
import net.spy.memcached.KetamaConnectionFactory;
import net.spy.memcached.MemcachedClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MemcachedTest {
  private final List<ServerProcess> servers = new ArrayList<>();
  private final List<MemcachedClient> clients = new ArrayList<>();

  @AfterEach
  void stop() {
    clients.forEach(MemcachedClient::shutdown);
    servers.forEach(ServerProcess::close);
  }

  @Test
  void whatSpymemcachedWritesIsOnTheServerThatRingwayNames() throws Exception {
    String memcached = Programs.require("memcached");
    String user = System.getProperty("user.name");
    while (servers.size() < 4) {
      servers.add(
          ServerProcess.start(
              (folder, port) ->
                  List.of(memcached, "-l", "127.0.0.1", "-p", "" + port, "-U", "0", "-u", user)));
    }
    List<String> names = servers.stream().map(server -> "127.0.0.1:" + server.port()).toList();
    List<String> keys = new Draws(1).keys(1000, Draws.PRINTABLE);

    MemcachedClient all = connect(names);
    for (String key : keys) {
      assertThat(all.set(key, 0, "value").get(1, TimeUnit.MINUTES)).isTrue();
    }

    Map<String, String> found = new HashMap<>();
    for (String name : names) {
      for (String key :
          connect(List.of(name)).asyncGetBulk(keys).get(1, TimeUnit.MINUTES).keySet()) {
        found.merge(key, name, String::concat);
      }
    }
    Placement placement =
        Strategy.named("spymemcached").place(names.stream().map(Node::of).toList());
    assertThat(found).isEqualTo(Draws.owners(placement, keys));
  }

  private MemcachedClient connect(List<String> names) throws Exception {
    KetamaConnectionFactory patient =
        new KetamaConnectionFactory() {
          @Override
          public long getOperationTimeout() {
            return TimeUnit.MINUTES.toMillis(1);
          }
        };
    MemcachedClient client = new MemcachedClient(patient, AddrUtil.getAddresses(names));
    clients.add(client);
    // Until a server has answered, the client may hand its keys to another.
    assertThat(client.getVersions()).hasSize(names.size());
    return client;
  }
}
