package dev.ringway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.reference.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.zip.Checksum;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.MurmurHash2;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.codec.digest.PureJavaCrc32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HashTest {
  private static final Map<String, ToIntFunction<byte[]>> ORACLES =
      Map.of(
          "murmur2", bytes -> MurmurHash2.hash32(bytes, bytes.length, 0),
          "murmur3", MurmurHash3::hash32x86,
          "md5", bytes -> ByteBuffer.wrap(DigestUtils.md5(bytes)).getInt(),
          "sha1", bytes -> ByteBuffer.wrap(DigestUtils.sha1(bytes)).getInt(),
          "crc32", bytes -> checksum(new PureJavaCrc32(), bytes),
          "crc16", Reference::crc16);

  @ParameterizedTest
  @CsvSource({
    "xxh3, apple, 0x517a430dcf1f8a00",
    "xxh3, user:42, 0x9fc1e605fa7174aa",
    "xxh3, 一致性, 0x6482a9971d8ae8f4",
    "crc16, 123456789, 0x31c3",
    "crc32, 123456789, 0xcbf43926",
    "fnv1a, '', 0x811c9dc5",
    "fnv1a, foobar, 0xbf9cf968",
    "fnv1-mix, apple, 303775930",
    "fnv1-mix, cache-0, 27306161",
    "fnv1-mix, 一致性, 803833114"
  })
  void knownAnswersHold(String name, String text, String answer) {
    long expected =
        answer.startsWith("0x")
            ? Long.parseUnsignedLong(answer.substring(2), 16)
            : Long.parseLong(answer);
    assertThat(Hash.named(name).hash(text)).isEqualTo(expected);
  }

  /** From libxxhash 0.8.1, on both sides of each length at which XXH3 changes its method. */
  @ParameterizedTest
  @CsvSource({
    "0, 2d06800538d394c2",
    "1, 4c5cca45d0f4811f",
    "3, 15f7093b173d005c",
    "4, dca012f95811b6b9",
    "8, dec6a9a43575982e",
    "9, cbe393399f17ffbd",
    "16, 7e484c18d74895d0",
    "17, 208bde5ee2bed407",
    "32, 03df0ac5255d1446",
    "33, 199a362122d71f46",
    "128, f92b70eaa21a6288",
    "129, f8f76713f2bb60fa",
    "240, ccc7375172c41f03",
    "241, 0b3b630948ce4a00",
    "1024, 23bc880ebf0d29c6",
    "1025, c09fdfbc398c7d82",
    "5000, 559fff92c2b7f8ee"
  })
  void xxh3AgreesWithTheCLibrary(int length, String answer) {
    byte[] framed = new byte[length + 6];
    for (int i = 0; i < length; i++) {
      framed[3 + i] = (byte) (i * 31 + 7);
    }
    assertThat(Hash.named("xxh3").hash(framed, 3, length))
        .isEqualTo(Long.parseUnsignedLong(answer, 16));
  }

  @Test
  void hashesAgreeWithOtherImplementationsAtEveryLengthAndOffset() {
    Random random = new Random(1);
    byte[] bytes = new byte[300];
    for (int length = 0; length < 280; length++) {
      random.nextBytes(bytes);
      int offset = random.nextInt(20);
      byte[] part = Arrays.copyOfRange(bytes, offset, offset + length);
      for (var oracle : ORACLES.entrySet()) {
        assertThat(Hash.named(oracle.getKey()).hash(bytes, offset, length))
            .as("%s of %d bytes", oracle.getKey(), length)
            .isEqualTo(Integer.toUnsignedLong(oracle.getValue().applyAsInt(part)));
      }
    }
  }

  @Test
  void xxh3AgreesWithHash4jOnTheLengthsThatItHashesItself() {
    Random random = new Random(3);
    byte[] bytes = new byte[50];
    for (int i = 0; i < 4000; i++) {
      random.nextBytes(bytes);
      assertThat(Hash.named("xxh3").hash(bytes, i % 7, i % 40))
          .isEqualTo(Hashing.xxh3_64().hashBytesToLong(bytes, i % 7, i % 40));
    }
  }

  @Test
  void aCallersHashMayItselfLookUpKeys() {
    Placement inner = Strategy.ring().withHash("md5").place(Samples.numbered("n", 3));
    Hash xxh3 = Hash.named("xxh3");
    Hash nested =
        (bytes, offset, length) -> {
          inner.locate("another key");
          return xxh3.hash(bytes, offset, length);
        };
    List<Node> nodes = Samples.numbered("n", 20);
    Placement plain = Strategy.rendezvous().place(nodes);
    Placement outer = Strategy.rendezvous().withHash(nested).place(nodes);
    assertThat(outer.replicas("key", 20)).isEqualTo(plain.replicas("key", 20));
    assertThat(outer.replicas(42, 20)).isEqualTo(plain.replicas(42, 20));
  }

  @Test
  void fnv1MixReadsUtf16Units() {
    for (String key : new Scenario("ring", 1).keys(500)) {
      int h = key.chars().reduce(0x811C9DC5, (sum, unit) -> (sum ^ unit) * 16777619);
      h += h << 13;
      h ^= h >> 7;
      h += h << 3;
      h ^= h >> 17;
      h += h << 5;
      assertThat(Hash.named("fnv1-mix").hash(key)).isEqualTo(Math.abs(h));
    }
  }

  @Test
  void eachHashUsesExactlyTheBitsThatItStates() {
    Random random = new Random(2);
    for (String name : Hash.names()) {
      Hash hash = Hash.named(name);
      long seen = 0;
      for (int length = 0; length < 500; length++) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        seen |= hash.hash(bytes, 0, length);
      }
      assertThat(seen).as(name).isEqualTo(-1L >>> (64 - hash.bits()));
    }
  }

  @Test
  void aRingIsAsWideAsItsHashAndItsLayoutTellsEachOwner() {
    for (String name : Hash.names()) {
      Hash hash = Hash.named(name);
      Placement ring = Strategy.ring().withHash(name).place(Samples.numbered("cache-", 4));
      Layout layout = ring.layout().orElseThrow();
      assertThat(layout.size()).isEqualTo(Math.pow(2, Math.min(32, hash.bits())));
      for (String key : Samples.keys(200)) {
        long position = hash.hash(key) & 0xFFFFFFFFL;
        Range range = layout.ranges().stream().filter(r -> r.last() >= position).findFirst().get();
        assertThat(ring.locate(key).name()).as(name).isEqualTo(range.node());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "{a}, a", "x{a}y, a", "{a}{b}, a", "{{a}}, {a", "}{a}, a", "é{一}, 一",
    "{}, {}", "a{}{b}, a{}{b}", "a{b, a{b", "a}b, a}b", "a{, a{", "'', ''"
  })
  void onlyTheTagIsHashed(String key, String hashed) {
    List<Node> nodes = Samples.numbered("n", 20);
    assertThat(Strategy.rendezvous().withHashTag("{}").place(nodes).replicas(key, 20))
        .isEqualTo(Strategy.rendezvous().place(nodes).replicas(hashed, 20));
  }

  @Test
  void aTagMayOpenAndCloseWithTheSameCharacter() {
    Placement tagged = Strategy.rendezvous().withHashTag("$$").place(Samples.numbered("n", 20));
    assertThat(tagged.replicas("x$a$y$", 20)).isEqualTo(tagged.replicas("a", 20));
  }

  @Test
  void textIsEncodedAsTheJdkEncodesIt() {
    Placement placement = Strategy.slots().place(Samples.numbered("n", 16_384));
    for (String odd : List.of("\u007f", "\u0080", "ÿ", "Ā", "š", "\ud83d", "\ude00", "😀", "\0")) {
      for (int i = 0; i < 40 * 40; i++) {
        String key = "a".repeat(i / 40) + odd + "b".repeat(i % 40 == 39 ? 230 : i % 40);
        assertThat(placement.locate(key)).as(key).isSameAs(placement.locate(key.getBytes(UTF_8)));
      }
    }
  }

  private static int checksum(Checksum checksum, byte[] bytes) {
    checksum.update(bytes);
    return (int) checksum.getValue();
  }
}
