/**
 * Which shard takes a key now, holding requests through a change, and gathering replies. It knows
 * no protocol. Not API.
 */
@NullMarked
package dev.ringway.proxy.route;

import org.jspecify.annotations.NullMarked;
