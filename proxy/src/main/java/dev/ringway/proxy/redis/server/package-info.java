/** The commands that concern a connection, the proxy or the servers. Not API. */
@NullMarked
package dev.ringway.proxy.redis.server;

import org.jspecify.annotations.NullMarked;
