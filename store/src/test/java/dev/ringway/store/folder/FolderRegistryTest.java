package dev.ringway.store.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Registry;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FolderRegistryTest {
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriteThatFailsAfterItsRenameIsShownOnceItIsDurable(@TempDir Path folder) {
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      // In a process of its own, since root must first give up ignoring permissions.
      command.add(Programs.require("setpriv"));
      command.add("--bounding-set=-dac_override,-dac_read_search");
      command.add("--inh-caps=-all");
    }
    command.addAll(Programs.java(FailingSync.class, folder.toString()));
    assertThat(Programs.run(command)).contains("read second");
  }

  /** A folder that may be written but not read allows a rename, and no sync. */
  static final class FailingSync {
    private FailingSync() {}

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      try (Registry registry = new FolderRegistry(folder, StoreOptions.defaults())) {
        registry.create("first");
        Registry.Document first = registry.read().orElseThrow();
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("-wx------"));
        assertThatThrownBy(() -> registry.replace(first, "second"))
            .isInstanceOf(StoreException.class);
        assertThatThrownBy(registry::read).isInstanceOf(StoreException.class);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        System.out.println("read " + registry.read().orElseThrow().text());
      }
    }
  }
}
