package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinesTest {
  @ParameterizedTest
  @EnumSource
  void everyFormGivesTheSameKeysHoweverAPipeCutsItUp(SavedForm form) {
    Random random = new Random(form.name().hashCode());
    List<String> keys =
        new ArrayList<>(IntStream.range(0, 20_000).mapToObj(i -> "user 一致性:" + i).toList());
    keys.add(9_000, "long".repeat(60_000));
    InputStream dribble =
        new ByteArrayInputStream(form.bytes(String.join("\n", keys) + "\n")) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(
                into, offset, Math.min(length, (pos == 0 ? 64 : 1) + random.nextInt(50)));
          }
        };

    assertThat(read(dribble, form == SavedForm.GBK ? Charset.forName("GBK") : null))
        .isEqualTo(keys);
    assertThat(read(form.save(String.join("\n", keys)))).isEqualTo(keys);
  }

  @Test
  void bytesThatAreNotUtf8NameTheirLineAndTheRemedy() {
    byte[] file = ("fine\n".repeat(50_000) + "café\n").getBytes(ISO_8859_1);

    assertThatThrownBy(() -> read(new ByteArrayInputStream(file), null))
        .hasMessageContainingAll("line 50001", "not valid UTF-8", "--encoding");
    assertThat(read(new ByteArrayInputStream(file), Charset.forName("windows-1252")))
        .endsWith("café");
  }

  @Test
  void damageInAnotherEncodingIsNotReplacedEither() {
    byte[] whole = SavedForm.UTF_16_BIG.bytes("a\nbc");

    assertThatThrownBy(
            () -> read(new ByteArrayInputStream(Arrays.copyOf(whole, whole.length - 1)), null))
        .hasMessageContainingAll("line 2", "not valid UTF-16BE");
    assertThatThrownBy(
            () ->
                read(
                    new ByteArrayInputStream(new byte[] {'a', '\n', (byte) 0x81}),
                    Charset.forName("windows-1252")))
        .hasMessageContainingAll("line 2", "not valid windows-1252");
  }

  @Test
  void aMarkOverridesTheStatedEncodingAndUnmarkedUtf8IsWarnedOf() {
    Charset latin = Charset.forName("windows-1252");
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    assertThat(read(new ByteArrayInputStream(SavedForm.BOM.bytes("é")), latin))
        .containsExactly("é");
    assertThat(read(SavedForm.files(new ByteArrayInputStream("é".getBytes(UTF_8)), latin, err)))
        .containsExactly("Ã©");
    assertThat(err.toString(UTF_8)).contains("looks like UTF-8");
  }

  @Test
  void zeroBytesInKeysDoNotMakeAFileUtf16() {
    assertThat(read(SavedForm.CLEAN.save("a\0b\0\nc\0d\n"))).containsExactly("a\0b\0", "c\0d");
  }

  @Test
  void anEndlessLineIsRefusedAtTheLimit() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'x');
            return length;
          }
        };

    assertThatThrownBy(() -> read(endless, null))
        .hasMessageContaining("line 1: the line is longer than the limit of 1 MiB");
    assertThat(read(SavedForm.CRLF.save("x".repeat(1 << 20) + "\ny"))).hasSize(2);
  }

  @Test
  void filesThatAreNoTextSayWhatTheyAre() {
    assertThatThrownBy(() -> read(SavedForm.CLEAN.save("PK\003\004...")))
        .hasMessageContaining("save it as CSV");
    assertThatThrownBy(() -> SavedForm.CLEAN.save("").open(".", 1))
        .hasMessageContaining("it is a folder");
  }

  private static List<String> read(InputStream in, Charset encoding) {
    return read(SavedForm.files(in, encoding, OutputStream.nullOutputStream()));
  }

  private static List<String> read(TextFiles files) {
    List<String> keys = new ArrayList<>();
    try (Lines lines = KeyFile.open(files, "-")) {
      while (KeyFile.advance(lines)) {
        keys.add(lines.text());
      }
    }
    return keys;
  }
}
