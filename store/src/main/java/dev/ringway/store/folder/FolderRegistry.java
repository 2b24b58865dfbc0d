package dev.ringway.store.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Registry;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A registry in a folder on a local disk. The state is one file, replaced by an atomic rename, so
 * readers take no lock; writers take a file lock, which the system frees if they die.
 */
public final class FolderRegistry implements Registry {
  private static final Duration POLL_FIRST = Duration.ofSeconds(2);
  private static final Duration RECHECK = Duration.ofMillis(250);

  /** Closing any channel to a file drops the whole process's lock on it, so threads take turns. */
  private static final Object FILE_LOCK_TURN = new Object();

  private final Path folder;
  private final Path state;
  private final StoreOptions options;
  private final Leases leases;

  /** How many of this member's renames a power cut could still undo. */
  private final AtomicInteger unsynced = new AtomicInteger();

  private volatile @Nullable FileWatch watch;

  public FolderRegistry(Path folder, StoreOptions options) {
    this.folder = folder;
    this.state = folder.resolve("cluster.json");
    this.options = options;
    this.leases = new Leases(folder.resolve("members"), options.lease());
  }

  @Override
  public Optional<Document> read() {
    if (Files.isRegularFile(folder)) {
      throw new StoreException(folder + " is a file, but a cluster is a folder");
    }
    try {
      String text = new String(Files.readAllBytes(state), UTF_8);
      // A write that failed after its rename is completed, since the reader will act on it.
      if (unsynced.get() > 0) {
        syncFolder();
      }
      return Optional.of(new Document(text, 0));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public boolean create(String text) {
    return write(Optional.empty(), text);
  }

  @Override
  public boolean replace(Document expected, String text) {
    return write(Optional.of(expected), text);
  }

  @Override
  public void join(String member, Runnable listener) {
    try {
      leases.take(member);
    } catch (IOException e) {
      throw failure(e);
    }
    FileWatch started = new FileWatch(state, POLL_FIRST, RECHECK, listener);
    started.start();
    watch = started;
  }

  @Override
  public void acknowledge(long epoch) {
    try {
      leases.renew(epoch);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public Map<String, Long> members() {
    try {
      return leases.live();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    FileWatch running = watch;
    if (running != null) {
      running.close();
    }
    leases.giveUp();
  }

  private boolean write(Optional<Document> expected, String text) {
    try {
      Ownership.createFolders(folder);
      // Readable by its owner alone, since addresses may hold passwords.
      Path draft = Files.createTempFile(folder, "cluster", ".tmp");
      try {
        Files.writeString(draft, text);
        if (expected.isPresent()) {
          Ownership.copy(state, draft);
        } else {
          Ownership.ownLikeFolder(draft);
        }
        try (FileChannel channel = FileChannel.open(draft, WRITE)) {
          channel.force(true);
        }
        return install(draft, expected);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private boolean install(Path draft, Optional<Document> expected) throws IOException {
    Path lockFile = folder.resolve("cluster.lock");
    long start = System.nanoTime();
    while (System.nanoTime() - start < options.timeout().toNanos()) {
      synchronized (FILE_LOCK_TURN) {
        Ownership.createFile(lockFile);
        try (FileChannel lock = FileChannel.open(lockFile, WRITE)) {
          if (lock.tryLock() != null) {
            if (!read().equals(expected)) {
              return false;
            }
            Files.move(draft, state, StandardCopyOption.ATOMIC_MOVE);
            unsynced.incrementAndGet();
            syncFolder();
            return true;
          }
        }
      }
      LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
      if (Thread.currentThread().isInterrupted()) {
        throw new StoreException("interrupted");
      }
    }
    throw new StoreException("a stopped process has locked " + folder + ": wake it or end it");
  }

  /** Makes the renames durable. Windows cannot open a folder, and does not need this. */
  private synchronized void syncFolder() throws IOException {
    int renames = unsynced.get();
    if (renames > 0 && Ownership.posix(folder)) {
      // An interrupt would close the channel.
      boolean interrupted = Thread.interrupted();
      try (FileChannel channel = FileChannel.open(folder, READ)) {
        channel.force(true);
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
    unsynced.addAndGet(-renames);
  }

  private StoreException failure(IOException e) {
    return new StoreException("cannot use the cluster's folder " + folder + ": " + e, e);
  }
}
