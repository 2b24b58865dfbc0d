/** What a service manager and its scripts expect of twemproxy: a log, signals and statistics. */
@NullMarked
package dev.ringway.cli.daemon;

import org.jspecify.annotations.NullMarked;
