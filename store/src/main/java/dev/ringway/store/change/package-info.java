/** The rebalancer, which checks a change and takes it through its steps. Not API. */
@NullMarked
package dev.ringway.store.change;

import org.jspecify.annotations.NullMarked;
