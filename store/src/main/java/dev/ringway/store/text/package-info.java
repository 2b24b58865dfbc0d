/** Wording that the API and all parts beneath it share. Not API. */
@NullMarked
package dev.ringway.store.text;

import org.jspecify.annotations.NullMarked;
