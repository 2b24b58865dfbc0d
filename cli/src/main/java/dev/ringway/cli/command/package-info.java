/**
 * One class for each command. To add a command, implement {@link Subcommand}, list the class in
 * {@link RootCommand}, and describe it in docs/cli.md.
 */
@NullMarked
package dev.ringway.cli.command;

import org.jspecify.annotations.NullMarked;
