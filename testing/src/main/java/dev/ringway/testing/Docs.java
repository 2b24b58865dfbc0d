package dev.ringway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.opentest4j.AssertionFailedError;

/** Keeps the examples in the docs equal to code that is compiled and run. */
public final class Docs {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\n(.*?)```");

  private Docs() {}

  /** Returns the root of the checkout. */
  public static Path root() {
    for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
      if (Files.isDirectory(folder.resolve(".mvn"))) {
        return folder;
      }
    }
    throw new IllegalStateException("not inside a checkout");
  }

  /**
   * Fails unless each Java block of the page, imports and spacing aside, is in the test's source.
   */
  public static void assertExamplesAreIn(String page, Class<?> test) {
    String source =
        squeeze(read(Path.of("src/test/java", test.getName().replace('.', '/') + ".java")));
    List<String> examples =
        JAVA_BLOCK.matcher(read(root().resolve(page))).results().map(m -> m.group(1)).toList();
    if (examples.isEmpty()) {
      throw new AssertionFailedError(page + " has no Java example");
    }
    for (String example : examples) {
      if (!source.contains(squeeze(example))) {
        throw new AssertionFailedError(test.getSimpleName() + " lacks this example:\n" + example);
      }
    }
  }

  private static String squeeze(String code) {
    return code.replaceAll("(?m)^import .*$", "").replaceAll("\\s+", "");
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
