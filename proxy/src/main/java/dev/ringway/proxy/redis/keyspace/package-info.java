/** The commands on keys. Not API. */
@NullMarked
package dev.ringway.proxy.redis.keyspace;

import org.jspecify.annotations.NullMarked;
