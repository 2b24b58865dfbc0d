package dev.ringway.proxy.net;

import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the system is told about the listening socket. Null leaves a choice to the system.
 *
 * @param keepAlive whether idle TCP clients are probed
 * @param permissions those of a Unix socket's file
 */
public record SocketTuning(
    @Nullable Integer backlog, boolean keepAlive, @Nullable Set<PosixFilePermission> permissions) {}
