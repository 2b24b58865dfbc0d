/**
 * Client and shard connections, the order of replies, backpressure and memory. It knows no key and
 * no command. Not API.
 */
@NullMarked
package dev.ringway.proxy.net;

import org.jspecify.annotations.NullMarked;
