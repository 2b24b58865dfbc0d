package dev.ringway.store.folder;

import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Root works on a folder that a service, with user and group 4242, must go on using. */
class OwnershipTest {
  @TempDir Path folder;

  @BeforeEach
  void requireRoot() {
    assumeTrue(System.getProperty("user.name").equals("root"), "only root can give files away");
  }

  @Test
  void aChangeByRootLeavesEveryFileToTheService() {
    Store.create(folder.toString(), nodes("a")).close();
    run("chown", "-R", "4242:4242", folder.toString());
    try (Store store = Store.open(folder.toString())) {
      fill(store, 100);
      store.add(Node.of("b"));
      assertThat(find("!", "(", "-uid", "4242", "-gid", "4242", ")")).isEmpty();
    }
  }

  @Test
  void aClusterThatRootCreatesInTheServicesFolderIsTheServices() {
    run("chown", "4242:4242", folder.toString());
    try (Store store = Store.create(folder.resolve("new/cluster").toString(), nodes("a"))) {
      fill(store, 100);
      assertThat(find("!", "(", "-uid", "4242", "-gid", "4242", ")")).isEmpty();
    }
  }

  @Test
  void aFolderThatAGroupSharesStaysWritableForThatGroup() {
    Store.create(folder.toString(), nodes("a")).close();
    run("chgrp", "-R", "4242", folder.toString());
    run("chmod", "-R", "g+rwX", folder.toString());
    try (Store store = Store.open(folder.toString())) {
      fill(store, 100);
      store.add(Node.of("b"));
      assertThat(find("!", "(", "-gid", "4242", "-perm", "-g+rw", ")")).isEmpty();
    }
  }

  @Test
  void newFoldersGoOnHandingTheirGroupDown() {
    run("chgrp", "4242", folder.toString());
    run("chmod", "2770", folder.toString());
    Store.create(folder.toString(), nodes("a")).close();
    assertThat(find("-type", "d", "-perm", "-2070").lines()).hasSize(3);
  }

  /** Leaves drafts out, which come and go. */
  private String find(String... tests) {
    return run(
        "sh",
        "-c",
        "find \"$0\" -ignore_readdir_race ! -name '*.tmp' '" + String.join("' '", tests) + "'",
        folder.toString());
  }

  private static String run(String... command) {
    return Programs.run(List.of(command));
  }
}
