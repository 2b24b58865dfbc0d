package dev.ringway.proxy;

import dev.ringway.proxy.net.ListenerSettings;
import dev.ringway.proxy.redis.session.RedisSettings;
import dev.ringway.proxy.route.Ejector;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A proxy's options, checked, and sorted by the part that they concern.
 *
 * @param timeout how long a shard may be silent
 */
record ProxySettings(
    ListenerSettings listener,
    RedisSettings redis,
    @Nullable InetSocketAddress metrics,
    Duration timeout,
    Ejector.@Nullable Policy ejection) {}
