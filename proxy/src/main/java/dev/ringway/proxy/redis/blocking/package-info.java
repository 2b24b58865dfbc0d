/**
 * Commands that wait for data. They wait in the proxy, and hold no connection to a shard. Not API.
 */
@NullMarked
package dev.ringway.proxy.redis.blocking;

import org.jspecify.annotations.NullMarked;
