package dev.ringway.proxy.redis.pubsub;

import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Resp;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A message as a shard pushed it.
 *
 * @param topic the subscription that it came by
 * @param frame its bytes, in RESP3
 */
@SuppressWarnings("ArrayRecordComponent")
record Message(Topic topic, String channel, byte[] frame) {
  private static final Pattern NOTIFICATION =
      Pattern.compile("__key(space|event)@(\\d+)__:(.*)", Pattern.DOTALL);

  /** What a keyspace notification says. */
  record Notification(String database, String key, String event) {}

  /** Returns the message in a push, or null if the push confirms a command. */
  static @Nullable Message of(byte[] frame) {
    List<byte[]> parts = Resp.elementsOf(frame);
    String word = Resp.textOf(parts.get(0));
    if (!word.endsWith("message")) {
      return null;
    }
    Topic topic = new Topic(Topic.Kind.of(word, "message"), Resp.textOf(parts.get(1)));
    return new Message(topic, Resp.textOf(parts.get(parts.size() - 2)), frame);
  }

  String payload() {
    List<byte[]> parts = Resp.elementsOf(frame);
    return Resp.textOf(parts.get(parts.size() - 1));
  }

  @Nullable Notification notification() {
    Matcher parts = channel.startsWith("__key") ? NOTIFICATION.matcher(channel) : null;
    if (parts == null || !parts.matches()) {
      return null;
    }
    return parts.group(1).equals("space")
        ? new Notification(parts.group(2), parts.group(3), payload())
        : new Notification(parts.group(2), payload(), parts.group(3));
  }

  /** Returns the message with its topic and channel under other names. */
  Message renamed(UnaryOperator<String> names) {
    List<byte[]> parts = Resp.elementsOf(frame);
    Topic renamed = new Topic(topic.kind(), names.apply(topic.name()));
    parts.set(1, Resp.bulk(Resp.bytes(renamed.name())));
    parts.set(parts.size() - 2, Resp.bulk(Resp.bytes(names.apply(channel))));
    return new Message(renamed, names.apply(channel), Protocol.RESP3.push(parts));
  }
}
