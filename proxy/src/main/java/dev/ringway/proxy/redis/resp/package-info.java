/** RESP2 and RESP3, framed without being decoded. Not API. */
@NullMarked
package dev.ringway.proxy.redis.resp;

import org.jspecify.annotations.NullMarked;
