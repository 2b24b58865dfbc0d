package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import redis.clients.jedis.Jedis;

/** A managed service fails over by moving a name, and the JVM may cache the old answer for good. */
class MovingNameTest extends RedisCluster {
  @ParameterizedTest
  @CsvSource({"demoted, system", "killed, system", "demoted, jvm"})
  void aStoreFollowsTheNameOnceItsServerIs(String fate, String resolver) throws IOException {
    node("old");
    String port = "" + servers.get("old").port();
    node("new");
    List<String> command =
        new ArrayList<>(
            Programs.java(
                MovingNameTest.class, temp.toString(), port, "" + servers.get("new").port(), fate));
    Path hosts = Files.createFile(temp.resolve("hosts"));
    if (resolver.equals("jvm")) {
      command.add(1, "-Djdk.net.hosts.file=" + hosts);
    } else {
      // In a namespace of its own, the child has a system hosts file of its own.
      String mount = "mount --bind \"$0\" /etc/hosts && exec \"$@\"";
      List<String> confined =
          List.of(Programs.require("unshare"), "-rm", "sh", "-c", mount, "" + hosts);
      if (catchThrowable(
              () -> Programs.run(Stream.concat(confined.stream(), Stream.of("true")).toList()))
          != null) {
        throw Programs.missing("a kernel that allows mount namespaces");
      }
      command.addAll(0, confined);
    }
    assertThat(Programs.run(command)).contains("followed");
  }

  @Test
  void aNameThatHasRunOutOfSpellingsIsAskedOfTheSystem() {
    Programs.require("getent");
    assertThat(new HostName("localhost").askGetent())
        .singleElement()
        .matches(InetAddress::isLoopbackAddress);
  }

  public static void main(String[] arguments) throws IOException {
    Security.setProperty("networkaddress.cache.ttl", "-1");
    Path hosts = Files.writeString(Path.of(arguments[0], "hosts"), "127.0.0.1 cache.example\n");
    int port = Integer.parseInt(arguments[1]);
    Node node = Node.of("a").withAddress("redis://cache.example:" + port);
    try (Store store = Store.create(Path.of(arguments[0], "cluster").toString(), List.of(node));
        Jedis old = new Jedis("127.0.0.1", port);
        Jedis promoted = new Jedis("127.0.0.1", Integer.parseInt(arguments[2]))) {
      store.put("k", bytes("before"));
      // The second server moves to the first one's port, on another loopback address.
      promoted.configSet("bind", "127.0.0.2");
      promoted.configSet("port", "" + port);
      Files.writeString(hosts, "127.0.0.2 cache.example\n");
      if (arguments[3].equals("demoted")) {
        old.replicaof("127.0.0.2", port);
      } else {
        old.shutdown();
        try {
          store.put("k", bytes("unknown"));
        } catch (StoreException e) {
          // Nobody can tell whether a server ran a write before it died.
        }
      }
      store.put("k", bytes("followed"));
      System.out.println(promoted.get("k"));
    }
  }
}
