/** The Redis protocol: reads requests, and hands each to its family of commands. Not API. */
@NullMarked
package dev.ringway.proxy.redis;

import org.jspecify.annotations.NullMarked;
