/** Reads text files in the forms that people save them in. */
@NullMarked
package dev.ringway.cli.input;

import org.jspecify.annotations.NullMarked;
