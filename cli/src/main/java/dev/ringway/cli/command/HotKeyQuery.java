package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.option.ProxyArgument;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.util.RedisInputStream;
import redis.clients.jedis.util.RedisOutputStream;
import redis.clients.jedis.util.SafeEncoder;

/** Asks a proxy for its hot keys, in whichever protocol it turns out to speak. */
record HotKeyQuery(int count) implements ProxyArgument.Dialogue<List<HotKeyQuery.HotKey>> {
  record HotKey(String key, String node, double perSecond, double share) {
    static HotKey of(Stream<String> words) {
      List<String> fields = words.toList();
      return new HotKey(
          fields.get(0),
          fields.get(1),
          Double.parseDouble(fields.get(2)),
          Double.parseDouble(fields.get(3)));
    }
  }

  @Override
  public List<HotKey> hold(InputStream in, OutputStream out, @Nullable String password)
      throws IOException {
    RedisInputStream replies = new RedisInputStream(in);
    // A memcached pool answers each line of this with ERROR, which no Redis reply starts like.
    send(out, "PING");
    if (replies.peek((byte) 'E')) {
      return askMemcached(replies, out);
    }
    replies.readLine();
    if (password != null) {
      send(out, "AUTH", "default", password);
      Protocol.read(replies);
    }
    send(out, "RINGWAY", "HOTKEYS", "" + count);
    return ((List<?>) Protocol.read(replies))
        .stream()
            .map(entry -> ((List<?>) entry).stream().map(word -> new String((byte[]) word, UTF_8)))
            .map(HotKey::of)
            .toList();
  }

  private List<HotKey> askMemcached(RedisInputStream replies, OutputStream out) throws IOException {
    out.write(("stats hotkeys " + count + "\r\nquit\r\n").getBytes(US_ASCII));
    List<HotKey> keys = new ArrayList<>();
    for (String line = replies.readLine(); !line.equals("END"); line = replies.readLine()) {
      if (line.startsWith("STAT ")) {
        Stream<String> words = Stream.of(line.split(" ", -1)).skip(1);
        keys.add(HotKey.of(words.map(word -> URLDecoder.decode(word, UTF_8))));
      } else if (!line.equals("ERROR")) {
        throw new IOException(line);
      }
    }
    return keys;
  }

  private static void send(OutputStream out, String name, String... arguments) throws IOException {
    RedisOutputStream request = new RedisOutputStream(out);
    Protocol.sendCommand(
        request,
        new CommandArguments(() -> SafeEncoder.encode(name)).addObjects(List.of(arguments)));
    request.flush();
  }
}
