/**
 * A sharded key-value store that changes its nodes while in use: see {@link
 * dev.ringway.store.Store}.
 */
@NullMarked
package dev.ringway.store;

import org.jspecify.annotations.NullMarked;
