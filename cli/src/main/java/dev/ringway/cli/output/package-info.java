/** Writes results, warnings and progress so that a terminal shows them safely. */
@NullMarked
package dev.ringway.cli.output;

import org.jspecify.annotations.NullMarked;
