package dev.ringway.store.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Members' leases, one small file each: {@code EPOCH EXPIRY PID NAMESPACE}. A lease ends when it is
 * not renewed, or at once when its process does. Taking a live member for dead only gets it fenced.
 */
final class Leases {
  private static final Pattern LEASE =
      Pattern.compile("(\\d{1,18}) (\\d{1,18}) (\\d{1,18}) (.*)\n");
  private static final Duration FORGOTTEN = Duration.ofHours(2);

  private final Path folder;
  private final Duration lease;
  private final String processSpace = processSpace();
  private @Nullable Path own;

  Leases(Path folder, Duration lease) {
    this.folder = folder;
    this.lease = lease;
  }

  synchronized void take(String member) throws IOException {
    Ownership.createFolders(folder);
    own = folder.resolve(member);
    renew(0);
  }

  synchronized void renew(long epoch) throws IOException {
    if (own != null) {
      Path draft = folder.resolve(own.getFileName() + ".tmp");
      long expiry = System.currentTimeMillis() + lease.toMillis();
      Files.writeString(
          draft,
          epoch + " " + expiry + " " + ProcessHandle.current().pid() + " " + processSpace + "\n");
      Ownership.shareLikeFolder(draft);
      Files.move(draft, own, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  synchronized void giveUp() {
    if (own != null) {
      // If this fails, the lease runs out by itself.
      own.toFile().delete();
      own = null;
    }
  }

  Map<String, Long> live() throws IOException {
    Map<String, Long> members = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        try {
          read(file, members);
        } catch (NoSuchFileException e) {
          // The member left while the folder was being listed.
        }
      }
    }
    return members;
  }

  private void read(Path file, Map<String, Long> members) throws IOException {
    String name = file.getFileName().toString();
    Matcher fields = LEASE.matcher(name.endsWith(".tmp") ? "" : Files.readString(file, ISO_8859_1));
    long now = System.currentTimeMillis();
    if (!fields.matches() || Long.parseLong(fields.group(2)) < now) {
      if (Files.getLastModifiedTime(file).toMillis() < now - FORGOTTEN.toMillis()) {
        Files.deleteIfExists(file);
      }
    } else if (fields.group(4).equals(processSpace)
        && ProcessHandle.of(Long.parseLong(fields.group(3))).isEmpty()) {
      Files.deleteIfExists(file);
    } else {
      members.put(name, Long.parseLong(fields.group(1)));
    }
  }

  /** Process ids mean nothing to a member in another container. */
  private static String processSpace() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/ns/pid")).toString();
    } catch (IOException | UnsupportedOperationException e) {
      return "host";
    }
  }
}
