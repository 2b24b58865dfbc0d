package dev.ringway.applications;

import dev.ringway.Strategy;
import dev.ringway.proxy.ProxyOptions;
import dev.ringway.testing.Docs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** An application's row in the docs. Tests take their settings from there, so the two agree. */
record DocumentedSettings(Strategy strategy, ProxyOptions proxy) {
  private static final Pattern FLAG = Pattern.compile("`(--[^`]*)`");

  static DocumentedSettings of(String application) throws IOException {
    List<String> row =
        rows().stream()
            .filter(cells -> cells.get(0).equals(application))
            .findAny()
            .orElseThrow(() -> new AssertionError("the docs have no row for " + application));
    List<String> prefixes = new ArrayList<>();
    for (String flag : flags(row.get(2))) {
      prefixes.add(valueOf("--together", flag));
    }
    InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    ProxyOptions proxy = ProxyOptions.listeningOn(anyPort).metrics(anyPort);
    for (String flag : flags(row.get(3))) {
      if (!flag.equals("--cross-node split")) {
        throw new AssertionError("the tests cannot pass on " + flag);
      }
      proxy = proxy.splitAcrossNodes();
    }
    return new DocumentedSettings(Strategy.slots().withHashTag("{}").withTogether(prefixes), proxy);
  }

  /** Returns the cells of each row of the table, without its heading. */
  static List<List<String>> rows() throws IOException {
    return Files.readAllLines(Docs.root().resolve("docs/applications.md")).stream()
        .filter(line -> line.startsWith("|"))
        .skip(2)
        .map(line -> List.of(line.substring(2).split(" *\\| *", -1)))
        .toList();
  }

  private static List<String> flags(String cell) {
    return FLAG.matcher(cell).results().map(match -> match.group(1)).toList();
  }

  private static String valueOf(String name, String flag) {
    if (!flag.startsWith(name + " ")) {
      throw new AssertionError("the tests cannot pass on " + flag);
    }
    return flag.substring(name.length() + 1);
  }
}
