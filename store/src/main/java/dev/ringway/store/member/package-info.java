/**
 * A process's part in a cluster: its lease, its view of the state, and its open shards. Not API.
 */
@NullMarked
package dev.ringway.store.member;

import org.jspecify.annotations.NullMarked;
