/** The registry for members on one machine. Not API. */
@NullMarked
package dev.ringway.store.folder;

import org.jspecify.annotations.NullMarked;
