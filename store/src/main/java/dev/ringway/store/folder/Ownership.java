package dev.ringway.store.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/**
 * Keeps new files usable by those who use their folder, whoever makes them: a command run as root
 * must not lock a service out. Only root can give a file away, so others do as much as they may.
 */
public final class Ownership {
  private static final String MODE = "unix:mode";
  private static final int GROUP_RW = 0b000_110_000;
  private static final int GROUP_RWX = 0b000_111_000;

  private Ownership() {}

  /** Creates a folder and its parents if they are absent, each belonging where it lies. */
  public static void createFolders(Path folder) throws IOException {
    Path parent = folder.toAbsolutePath().getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createFolders(parent);
      try {
        shareLikeFolder(Files.createDirectory(folder));
      } catch (FileAlreadyExistsException e) {
        if (!Files.isDirectory(folder)) {
          throw e;
        }
      }
    }
  }

  /** Creates an empty file that belongs where it lies, unless there is one. */
  public static void createFile(Path file) throws IOException {
    try {
      shareLikeFolder(Files.createFile(file));
    } catch (FileAlreadyExistsException e) {
      // It stays as its owner has set it up.
    }
  }

  /** Gives a new file its folder's owner and group, and the group's right to write if it has it. */
  static void shareLikeFolder(Path file) throws IOException {
    if (!posix(file)) {
      return;
    }
    PosixFileAttributes folder = attributes(folderOf(file));
    giveLike(folder, file);
    if (folder.permissions().contains(GROUP_WRITE)
        && !folder.permissions().contains(OTHERS_WRITE)) {
      PosixFileAttributes own = view(file).readAttributes();
      if (own.group().equals(folder.group())) {
        // The whole mode, since a set of permissions would drop a folder's set-group-id bit.
        int mode = (int) Files.getAttribute(file, MODE, NOFOLLOW_LINKS);
        int group = own.isDirectory() ? GROUP_RWX : GROUP_RW;
        Files.setAttribute(file, MODE, mode | group, NOFOLLOW_LINKS);
      }
    }
  }

  /** Gives a new file its folder's owner and group, and leaves its mode as it is. */
  static void ownLikeFolder(Path file) throws IOException {
    if (posix(file)) {
      giveLike(attributes(folderOf(file)), file);
    }
  }

  /** Gives a new file the owner, group and mode of the one that it will replace. */
  static void copy(Path original, Path file) throws IOException {
    if (posix(file)) {
      PosixFileAttributes model = attributes(original);
      giveLike(model, file);
      view(file).setPermissions(model.permissions());
    }
  }

  static boolean posix(Path file) {
    return Files.getFileAttributeView(file, PosixFileAttributeView.class) != null;
  }

  private static void giveLike(PosixFileAttributes model, Path file) throws IOException {
    try {
      view(file).setGroup(model.group());
      view(file).setOwner(model.owner());
    } catch (FileSystemException e) {
      // This user may not, or the file system has no owners.
    }
  }

  private static Path folderOf(Path file) {
    return file.toAbsolutePath().resolveSibling(".");
  }

  private static PosixFileAttributes attributes(Path file) throws IOException {
    return Files.readAttributes(file, PosixFileAttributes.class);
  }

  /** Root must not follow a link that the folder's owner has put in the file's place. */
  private static PosixFileAttributeView view(Path file) {
    return Files.getFileAttributeView(file, PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }
}
