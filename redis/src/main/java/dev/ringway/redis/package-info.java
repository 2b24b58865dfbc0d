/** Shards on stock Redis servers, found by their redis:// addresses. Not API. */
@NullMarked
package dev.ringway.redis;

import org.jspecify.annotations.NullMarked;
