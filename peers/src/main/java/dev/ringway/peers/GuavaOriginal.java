package dev.ringway.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.ringway.Node;
import java.util.List;

/** Guava's {@link Hashing#consistentHash(long, int)}. */
public final class GuavaOriginal {
  private GuavaOriginal() {}

  /** Returns the jump over these nodes, by each key's {@code murmur3_128}. */
  public static Original<Node> of(List<Node> nodes) {
    Node[] buckets = nodes.toArray(Node[]::new);
    return new Original<>(
        key ->
            buckets[
                Hashing.consistentHash(
                    Hashing.murmur3_128().hashString(key, UTF_8), buckets.length)],
        Node::name);
  }
}
