/** What Ringway's own shards and registries plug into. Not API: it may change in any release. */
@NullMarked
package dev.ringway.store.spi;

import org.jspecify.annotations.NullMarked;
