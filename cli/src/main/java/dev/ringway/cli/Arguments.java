package dev.ringway.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Java decodes arguments by the locale, and replaces what it cannot decode: in the C locale, all
 * but ASCII. That would change a key without a word, so such arguments are read again as bytes.
 */
final class Arguments {
  private static final char REPLACEMENT = '\uFFFD';

  private Arguments() {}

  static List<String> recover(List<String> arguments) {
    if (arguments.stream().noneMatch(Arguments::isDamaged)) {
      return arguments;
    }
    List<String> raw = commandLine();
    int skipped = raw.size() - arguments.size();
    List<String> recovered = new ArrayList<>(arguments);
    for (int i = 0; i < arguments.size(); i++) {
      if (isDamaged(arguments.get(i))) {
        if (skipped < 0 || !ascii(raw.get(skipped + i)).equals(ascii(arguments.get(i)))) {
          throw new InputException(
              "argument " + (i + 1) + " does not fit the locale; set LC_ALL=C.UTF-8");
        }
        recovered.set(i, decode(raw.get(skipped + i), i + 1));
      }
    }
    return recovered;
  }

  private static boolean isDamaged(String argument) {
    return argument.indexOf(REPLACEMENT) >= 0;
  }

  private static String ascii(String text) {
    return text.replaceAll("\\P{ASCII}", "");
  }

  /** Returns the words that started this process, one character a byte, if the system tells. */
  private static List<String> commandLine() {
    try {
      String all = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), ISO_8859_1);
      List<String> words = List.of(all.split("\0", -1));
      return words.subList(0, words.size() - 1);
    } catch (IOException e) {
      return List.of();
    }
  }

  private static String decode(String bytes, int position) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      throw new InputException(
          "argument " + position + " is not UTF-8; put it in a file, and give --encoding");
    }
  }
}
