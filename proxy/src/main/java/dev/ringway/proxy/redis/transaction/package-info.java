/** Transactions. Not API. */
@NullMarked
package dev.ringway.proxy.redis.transaction;

import org.jspecify.annotations.NullMarked;
