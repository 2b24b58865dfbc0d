/** Reads nodes from a list, or from the files that operators already have. */
@NullMarked
package dev.ringway.cli.nodes;

import org.jspecify.annotations.NullMarked;
