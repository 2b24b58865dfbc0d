/** How a connection to a Redis shard logs in and submits to the fence. Not API. */
@NullMarked
package dev.ringway.proxy.redis.shard;

import org.jspecify.annotations.NullMarked;
