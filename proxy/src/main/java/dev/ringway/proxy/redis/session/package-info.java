/**
 * What every family of commands needs of a client: its state, and ways to send and answer. Not API.
 */
@NullMarked
package dev.ringway.proxy.redis.session;

import org.jspecify.annotations.NullMarked;
