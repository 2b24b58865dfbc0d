package dev.ringway.proxy.redis.pubsub;

import dev.ringway.proxy.redis.resp.Resp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts subscribers, though a shard sees only one for each lane. Thread-safe.
 *
 * <p>A lane with more than one subscriber to a channel tells the shards how many more, in binary:
 * it subscribes to a reserved channel for each digit that is one. So any proxy can get the sum with
 * one PUBSUB NUMSUB, and a proxy that dies takes its share with it. A shard cannot be asked which
 * patterns match a channel, so those are counted within the proxy.
 */
public final class Audience {
  private static final int DIGITS = 17;

  private final Map<String, Integer> furtherOfPatterns = new ConcurrentHashMap<>();

  /** Returns the topics that stand for so many subscribers, the given one first. */
  static List<Topic> standFor(Topic topic, int subscribers) {
    List<Topic> topics = new ArrayList<>(subscribers > 0 ? List.of(topic) : List.of());
    if (subscribers > 1 && topic.kind() != Topic.Kind.PATTERN) {
      topics.add(Topic.channel(counter(topic, "more")));
      IntStream.range(0, DIGITS)
          .filter(digit -> (((subscribers - 1) >> digit) & 1) == 1)
          .forEach(digit -> topics.add(Topic.channel(counter(topic, "" + digit))));
    }
    return topics;
  }

  /** Returns the command whose {@link #sum} is 0 unless a lane has several subscribers. */
  static byte[] askIfMore(Topic topic) {
    return numsub(Stream.of(counter(topic, "more")));
  }

  /** Returns the command whose {@link #sum} is the subscribers that a shard does not see. */
  static byte[] askHowManyMore(Topic topic) {
    return numsub(IntStream.range(0, DIGITS).mapToObj(digit -> counter(topic, "" + digit)));
  }

  /** Adds up a reply to NUMSUB as binary digits. A shard that refuses to tell counts as 0. */
  static long sum(byte[] reply) {
    List<byte[]> pairs = Resp.elementsOf(reply);
    return IntStream.range(0, pairs.size() / 2)
        .mapToLong(digit -> Resp.integerOf(pairs.get(2 * digit + 1)) << digit)
        .sum();
  }

  /** Notes that a lane's subscribers to a topic have changed in number. */
  void recount(Topic topic, int before, int after) {
    int further = Math.max(0, after - 1) - Math.max(0, before - 1);
    if (topic.kind() == Topic.Kind.PATTERN && further != 0) {
      furtherOfPatterns.merge(topic.name(), further, (a, b) -> a + b == 0 ? null : a + b);
    }
  }

  /** Returns this proxy's subscribers by pattern that a shard does not see. */
  long furtherByPattern(Topic topic) {
    if (topic.kind() != Topic.Kind.CHANNEL || furtherOfPatterns.isEmpty()) {
      return 0;
    }
    return furtherOfPatterns.entrySet().stream()
        .filter(pattern -> Glob.matches(pattern.getKey(), topic.name()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private static String counter(Topic topic, String digit) {
    return Topic.RESERVED + topic.kind().word(true) + ":" + digit + ":" + topic.name();
  }

  private static byte[] numsub(Stream<String> channels) {
    return Resp.command(
        Stream.concat(Stream.of("PUBSUB", "NUMSUB"), channels).map(Resp::bytes).toList());
  }
}
