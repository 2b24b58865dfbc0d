/** Scripts. Not API. */
@NullMarked
package dev.ringway.proxy.redis.script;

import org.jspecify.annotations.NullMarked;
