package dev.ringway.debian;

import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * This machine's Debian, booted by systemd with no service enabled. What it writes stays in memory,
 * and its network is a loopback of its own, so default paths and ports are safe to use.
 */
final class Container implements AutoCloseable {
  private static final String BOOT =
      """
      set -e
      mount -t tmpfs none /run
      mkdir /run/upper /run/work /run/root
      mount -t overlay none -o lowerdir=/,upperdir=/run/upper,workdir=/run/work /run/root
      rm -rf /run/root/etc/systemd/system/*.wants /run/root/usr/sbin/policy-rc.d
      rm -f /run/root/var/log/nutcracker/*
      cp "$1" /run/root/root/ringway.deb
      exec "$0" --quiet --directory=/run/root --private-network --register=no --keep-unit \\
        --link-journal=no --resolv-conf=off --timezone=off --console=pipe \\
        --boot -- --unit=basic.target
      """;

  private final Process supervisor;
  private final Path log;

  /** Boots one, with a copy of this package as {@code /root/ringway.deb}. */
  Container(Path deb, Path log) throws IOException {
    String nspawn = Programs.require("systemd-nspawn");
    if (!System.getProperty("user.name").equals("root")) {
      throw Programs.missing("the right to boot a container");
    }
    this.log = log;
    this.supervisor =
        new ProcessBuilder("unshare", "--mount", "sh", "-c", BOOT, nspawn, deb.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Await.until("systemd listens", this::listens);
      run("systemctl start basic.target");
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Runs shell commands as root, until one fails, and returns what they printed. */
  String run(String commands) {
    String target = "--target=" + init().orElseThrow().pid();
    String path = "PATH=/usr/sbin:/usr/bin:/sbin:/bin";
    return Programs.run(
            List.of("nsenter", target, "--all", "env", "-i", path, "bash", "-ec", commands))
        .strip();
  }

  /** Waits until commands succeed. If they never do, the error has the journal. */
  void await(String commands) {
    String tries = "for i in $(seq 600); do (%s) >/dev/null 2>&1 && exit; sleep 0.1; done; ";
    run(tries.formatted(commands) + "journalctl --no-pager -n 50; exit 1");
  }

  /** The end of its first process is the end of all. */
  @Override
  public void close() {
    init().orElse(supervisor.toHandle()).destroyForcibly();
    supervisor.onExit().join();
  }

  private Optional<ProcessHandle> init() {
    return supervisor
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/systemd"))
        .findFirst();
  }

  private boolean listens() {
    if (!supervisor.isAlive()) {
      try {
        throw Programs.missing("support for containers (" + Files.readString(log).strip() + ")");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return init()
        .filter(init -> Files.exists(Path.of("/proc/" + init.pid() + "/root/run/systemd/private")))
        .isPresent();
  }
}
