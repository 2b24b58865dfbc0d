package dev.ringway.debian;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Installs the package as an operator would, under a real systemd and beside Debian's twemproxy.
 */
class PackageIT {
  private static final String SWAP =
      """
      dpkg-divert --rename /usr/sbin/nutcracker
      ln -s /usr/bin/ringway /usr/sbin/nutcracker
      systemctl restart nutcracker
      """;
  private static final String SWAP_BACK = "dpkg-divert --rename --remove /usr/sbin/nutcracker";
  private static final String POOLS =
      """
      sessions:
        listen: 127.0.0.1:22121
        redis: true
        servers:
         - 127.0.0.1:7001:1
         - 127.0.0.1:7002:1
      pages:
        listen: 127.0.0.1:22122
        servers:
         - 127.0.0.1:11211:1
      """;
  private static final String LOG = "/var/log/nutcracker/nutcracker.log";
  private static final String SERVING = "redis-cli -p 22121 GET k >/dev/null";

  @TempDir Path folder;
  private Container machine;

  @BeforeEach
  void install() throws IOException {
    List.of("redis-server", "memcached", "nutcracker", "logrotate").forEach(Programs::require);
    machine = new Container(Path.of(System.getProperty("ringway.deb")), folder.resolve("log"));
    machine.run(
        """
        dpkg --install /root/ringway.deb
        for port in 7001 7002; do systemd-run redis-server --bind 127.0.0.1 --port $port; done
        """);
    machine.await("redis-cli -p 7001 PING && redis-cli -p 7002 PING");
  }

  @AfterEach
  void shutDown() {
    if (machine != null) {
      machine.close();
    }
  }

  @Test
  void theServiceIsInstalledStoppedServesThroughAChangeAndLeavesWhenPurged() {
    assertThat(show("ringway", "ActiveState")).isEqualTo("inactive");
    assertThat(machine.run("systemd-analyze verify ringway.service")).isEmpty();
    machine.run(
        """
        ringway init /var/lib/ringway/cluster --nodes a=redis://127.0.0.1:7001
        chown -R ringway: /var/lib/ringway
        systemctl enable --now ringway
        """);
    machine.await(SERVING);
    assertThat(machine.run("stat -c %U /proc/" + show("ringway", "MainPID"))).isEqualTo("ringway");
    machine.run(eachKey("SET $i-k $i"));

    machine.run("ringway add /var/lib/ringway/cluster b=redis://127.0.0.1:7002");
    assertEveryKeyIsRead();

    // Some kernels count the rings of io_uring as locked memory, and some systems forbid it.
    killAndReadEveryKey("LimitMEMLOCK=64K");
    killAndReadEveryKey("SystemCallFilter=~io_uring_setup:EPERM");
    assertThat(machine.run("redis-cli -p 22121 INFO server")).contains("multiplexing_api:epoll");

    machine.run("systemctl stop ringway");
    assertThat(show("ringway", "Result")).isEqualTo("success");
    machine.run("systemctl start ringway; dpkg --purge ringway");
    assertThat(show("ringway", "ActiveState")).isEqualTo("inactive");
    assertThat(machine.run("ls /usr/share /etc/default /usr/bin")).doesNotContain("ringway");
    assertThat(machine.run("ls /var/lib/ringway/cluster")).contains("cluster.json");
  }

  @Test
  void twemproxyIsSwappedAndSwappedBackWithItsUnitAndItsLogrotateFileUnedited() throws IOException {
    assertThat(Files.readString(Docs.root().resolve("docs/twemproxy.md")))
        .contains(SWAP, SWAP_BACK);
    machine.run("cat >/etc/nutcracker/nutcracker.yml <<END\n" + POOLS + "END");
    machine.run("systemd-run memcached -u memcache -l 127.0.0.1; systemctl start nutcracker");
    machine.await(SERVING + " && : </dev/tcp/127.0.0.1/11211");
    machine.run(eachKey("SET $i-k $i"));
    assertThat(say(22122, "set page 0 0 2\\r\\nhi\\r\\n", 1)).isEqualTo("STORED");
    assertThat(say(22222, "", 1)).contains("\"version\":\"0.5.0\"");

    machine.run(SWAP);
    machine.await("grep \"serving pool 'pages'\" " + LOG);
    assertEveryKeyIsRead();
    assertThat(say(22122, "get page\\r\\n", 2)).endsWith("hi");
    assertThat(say(22222, "", 1)).contains("ringway-", "\"sessions\"", "\"127.0.0.1:7001\"");

    String process = show("nutcracker", "MainPID");
    machine.run("logrotate --force /etc/logrotate.d/nutcracker; kill -TTIN " + process);
    machine.await("grep 'level is 6' " + LOG);
    assertThat(machine.run("cat " + LOG + ".1")).contains("serving").doesNotContain("level is");
    assertThat(show("nutcracker", "MainPID")).isEqualTo(process);

    machine.run("systemctl stop nutcracker");
    assertThat(show("nutcracker", "Result")).isEqualTo("success");
    machine.run("rm /usr/sbin/nutcracker; " + SWAP_BACK + "; systemctl start nutcracker");
    machine.await(SERVING);
    assertThat(say(22222, "", 1)).doesNotContain("ringway");
    assertEveryKeyIsRead();
    assertThat(machine.run("dpkg --verify nutcracker")).doesNotContain("/etc/", "/sbin/", "/lib/");
  }

  /** The service must come back by itself, under this setting of its unit. */
  private void killAndReadEveryKey(String setting) {
    String killed = show("ringway", "MainPID");
    machine.run(
        """
        mkdir -p /etc/systemd/system/ringway.service.d
        printf '[Service]\\n%%s\\n' '%s' >/etc/systemd/system/ringway.service.d/less.conf
        systemctl daemon-reload
        systemctl kill --signal=KILL ringway
        """
            .formatted(setting));
    machine.await("! test -d /proc/" + killed + " && " + SERVING);
    assertEveryKeyIsRead();
  }

  private void assertEveryKeyIsRead() {
    assertThat(machine.run(eachKey("GET $i-k"))).isEqualTo(machine.run("seq 200"));
    assertThat(machine.run("redis-cli -p 7001 KEYS '*-k'").lines()).hasSizeBetween(20, 180);
  }

  private static String eachKey(String command) {
    return "for i in $(seq 200); do redis-cli -p 22121 " + command + "; done";
  }

  /** Sends text to a port, and returns so many lines of the answer. */
  private String say(int port, String text, int lines) {
    return machine.run(
        "exec 3<>/dev/tcp/127.0.0.1/%d; printf '%s' >&3; head -n %d <&3"
            .formatted(port, text, lines));
  }

  private String show(String unit, String property) {
    return machine.run("systemctl show --value --property=" + property + " " + unit);
  }
}
