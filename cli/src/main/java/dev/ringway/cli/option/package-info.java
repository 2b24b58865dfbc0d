/** The arguments and flags that several commands share, as picocli mixins. */
@NullMarked
package dev.ringway.cli.option;

import org.jspecify.annotations.NullMarked;
