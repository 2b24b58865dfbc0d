/** Reads, writes, scans and audits, each routed by a member's view. Not API. */
@NullMarked
package dev.ringway.store.data;

import org.jspecify.annotations.NullMarked;
