package dev.ringway.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.testing.CacheServers;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The proxy beside twemproxy on the same three memcached servers, with 50 clients. */
final class MemcachedProxies {
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 11);
  private static final int CLIENTS = 50;
  private static final int KEYS = 10_000;
  private static final String VALUE = "x".repeat(100);

  /** A pipeline, and its replies: every key is set before it is read, so they are known. */
  private record Batch(ByteBuffer requests, ByteBuffer replies) {}

  private MemcachedProxies() {}

  static void run(Path folder) throws IOException {
    try (CacheServers servers = new CacheServers()) {
      String pool = CacheServers.servers(Stream.generate(servers::memcached).limit(3).toList());
      ServerProcess peer = servers.twemproxy(pool);
      ServerProcess own =
          servers.start(
              (dir, port) -> {
                Path file =
                    Files.writeString(folder.resolve("pool.yml"), CacheServers.pool(pool, port));
                return Bench.launcher("proxy", "-c", file);
              });
      Bench.header("Pipeline", "Command", "twemproxy, a second", "Ringway, a second", "Ratio");
      for (int pipeline : List.of(16, 1)) {
        for (String command : List.of("set", "get")) {
          compare(peer, own, command, pipeline);
        }
      }
    }
  }

  private static void compare(ServerProcess peer, ServerProcess own, String command, int pipeline)
      throws IOException {
    List<Batch> batches =
        IntStream.range(0, KEYS / pipeline).mapToObj(i -> batch(command, i, pipeline)).toList();
    int count = pipeline == 1 ? 40_000 : 12_000;
    rate(own, batches, 4 * count);
    List<Double> peers = new ArrayList<>();
    List<Double> owns = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      peers.add(pipeline * rate(peer, batches, count));
      owns.add(pipeline * rate(own, batches, count));
    }
    double theirs = Bench.median(peers);
    double ours = Bench.median(owns);
    Bench.row("%d | %s | %,.0f | %,.0f | %.2f", pipeline, command, theirs, ours, ours / theirs);
  }

  private static Batch batch(String command, int index, int pipeline) {
    List<String> keys =
        IntStream.range(index * pipeline, (index + 1) * pipeline)
            .mapToObj(key -> Long.toHexString(new SplittableRandom(key).nextLong()))
            .toList();
    return command.equals("set")
        ? new Batch(each(keys, "set KEY 0 0 100\r\n" + VALUE + "\r\n"), each(keys, "STORED\r\n"))
        : new Batch(
            each(keys, "get KEY\r\n"), each(keys, "VALUE KEY 0 100\r\n" + VALUE + "\r\nEND\r\n"));
  }

  private static ByteBuffer each(List<String> keys, String form) {
    String text = keys.stream().map(key -> form.replace("KEY", key)).collect(Collectors.joining());
    return ByteBuffer.wrap(text.getBytes(ISO_8859_1));
  }

  /** Returns how many batches were answered a second. Every reply is checked. */
  private static double rate(ServerProcess proxy, List<Batch> batches, int count)
      throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), proxy.port());
    List<SocketChannel> clients = new ArrayList<>();
    try (Selector selector = Selector.open()) {
      for (int i = 0; i < CLIENTS; i++) {
        clients.add(SocketChannel.open(address));
        clients.get(i).setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
      }
      long start = System.nanoTime();
      int sent = 0;
      for (SocketChannel client : clients) {
        send(client.register(selector, SelectionKey.OP_READ), batches.get(sent++));
      }
      ByteBuffer input = ByteBuffer.allocateDirect(64 << 10);
      for (int answered = 0; answered < count; selector.selectedKeys().clear()) {
        if (selector.select(10_000) == 0) {
          throw new IOException("the proxy has stopped answering");
        }
        for (SelectionKey client : selector.selectedKeys()) {
          if (receive(client, input)) {
            answered++;
            if (sent < count) {
              send(client, batches.get(sent++ % batches.size()));
            }
          }
        }
      }
      return count * 1e9 / (System.nanoTime() - start);
    } finally {
      for (SocketChannel client : clients) {
        client.close();
      }
    }
  }

  private static void send(SelectionKey client, Batch batch) throws IOException {
    ByteBuffer requests = batch.requests().duplicate();
    while (requests.hasRemaining()) {
      ((SocketChannel) client.channel()).write(requests);
    }
    client.attach(batch.replies().duplicate());
  }

  /** Reads what has come, and returns whether the batch is answered. */
  private static boolean receive(SelectionKey client, ByteBuffer input) throws IOException {
    ByteBuffer expected = (ByteBuffer) client.attachment();
    int length = ((SocketChannel) client.channel()).read(input.clear());
    if (length < 0
        || length > expected.remaining()
        || !input.flip().equals(expected.slice(expected.position(), length))) {
      throw new IOException("the proxy gave a wrong reply");
    }
    return !expected.position(expected.position() + length).hasRemaining();
  }
}
