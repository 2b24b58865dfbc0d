package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.Reserved;
import java.util.List;

/**
 * The message that a connection publishes before its first command of an epoch. It shows a
 * subscriber just where, among a shard's messages, that epoch begins.
 */
public final class EpochNotice {
  private EpochNotice() {}

  static byte[] of(long epoch) {
    return Resp.words(List.of("PUBLISH", Reserved.EPOCH_CHANNEL, Long.toString(epoch)));
  }
}
