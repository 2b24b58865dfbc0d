package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A file of operations. A write is noted before it is sent, so kill -9 cannot hide one. */
final class Journal implements AutoCloseable {
  private final FileOutputStream out;

  Journal(Path folder) {
    try {
      this.out = new FileOutputStream(Files.createTempFile(folder, "journal", ".log").toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Operation> readAll(Path folder) throws IOException {
    List<Operation> history = new ArrayList<>();
    try (var files = Files.newDirectoryStream(folder, "journal*.log")) {
      for (Path file : files) {
        Map<String, Operation> latest = new HashMap<>();
        for (String line : Files.readAllLines(file)) {
          String[] cells = line.split(" ", -1);
          if (line.endsWith(" .")) {
            latest.put(
                cells[0] + " " + cells[3],
                new Operation(
                    cells[0],
                    Boolean.parseBoolean(cells[1]),
                    cells[2],
                    Long.parseLong(cells[3]),
                    Long.parseLong(cells[4])));
          }
        }
        history.addAll(latest.values());
      }
    }
    return history;
  }

  void write(String key, String value, Runnable action) {
    long start = System.nanoTime();
    note(new Operation(key, true, value, start, Operation.UNKNOWN));
    action.run();
    note(new Operation(key, true, value, start, System.nanoTime()));
  }

  void read(String key, Supplier<String> action) {
    long start = System.nanoTime();
    String value = action.get();
    note(
        new Operation(
            key,
            false,
            value == null ? Operation.ABSENT : value.strip(),
            start,
            System.nanoTime()));
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void note(Operation op) {
    try {
      out.write(
          (op.key()
                  + " "
                  + op.write()
                  + " "
                  + op.value()
                  + " "
                  + op.start()
                  + " "
                  + op.end()
                  + " .\n")
              .getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
