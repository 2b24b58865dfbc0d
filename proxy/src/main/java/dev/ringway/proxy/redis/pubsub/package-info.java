/** Publishing and subscribing. Not API. */
@NullMarked
package dev.ringway.proxy.redis.pubsub;

import org.jspecify.annotations.NullMarked;
