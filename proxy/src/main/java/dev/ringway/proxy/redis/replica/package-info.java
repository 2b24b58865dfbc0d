/** Reading from replicas. Not API. */
@NullMarked
package dev.ringway.proxy.redis.replica;

import org.jspecify.annotations.NullMarked;
