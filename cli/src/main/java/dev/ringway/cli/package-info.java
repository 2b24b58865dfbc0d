/**
 * The entry point. Nothing in this module is a library: the promise is the command line itself.
 *
 * <p>{@code command} has a class for each command, and {@code option} the flags that commands
 * share. {@code nodes} and {@code records} read files by way of {@code input}; {@code report} and
 * {@code output} write the results.
 */
@NullMarked
package dev.ringway.cli;

import org.jspecify.annotations.NullMarked;
