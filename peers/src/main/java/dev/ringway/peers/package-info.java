/** The peers' own placement code, run on nodes that are only names. */
@NullMarked
package dev.ringway.peers;

import org.jspecify.annotations.NullMarked;
