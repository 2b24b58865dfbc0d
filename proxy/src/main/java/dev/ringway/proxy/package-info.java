/** Makes a cluster of Redis shards look like one Redis: see {@link dev.ringway.proxy.Proxy}. */
@NullMarked
package dev.ringway.proxy;

import org.jspecify.annotations.NullMarked;
