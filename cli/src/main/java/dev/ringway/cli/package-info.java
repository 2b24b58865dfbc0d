/** The commands. Nothing in this module is a library: the promise is the command line itself. */
@NullMarked
package dev.ringway.cli;

import org.jspecify.annotations.NullMarked;
