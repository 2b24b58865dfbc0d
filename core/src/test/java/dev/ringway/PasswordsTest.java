package dev.ringway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordsTest {
  private static final List<String> FORMS =
      List.of(
          "redis://:%s@host:6379/0",
          "rediss://user:%s@host",
          "redis://host?password=%s",
          "jdbc:mariadb://user:%s@host/db",
          "jdbc:postgresql://host/db?user=u&password=%s&ssl=true",
          "jdbc:postgresql://host/db?user=me@corp&sslpassword=%s",
          "jdbc:sqlserver://host;user=u;Password = %s;encrypt=true",
          "jdbc:mysql://(host=h,pass=%s)/db",
          "jdbc:oracle:thin:scott/%s@//host:1521/db",
          "jdbc:h2:mem:db;PWD=%s");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "QZ", "Q@Z", "Q:Z", "Q/Z", "Q?Z", "Q&Z", "Q;Z", "Q#Z", "Q Z", "Q://Z", "Q@Z@Q:Z", "Qpwd=Z"
      })
  void noPartOfAPasswordIsShown(String password) {
    for (String form : FORMS) {
      String address = form.formatted(password);
      Node node = Node.of("a").withAddress(address);
      Placement placement = Strategy.ring().place(List.of(node));
      assertThat(node.address()).contains(address);
      assertThat(
              List.of(
                  node.displayAddress().orElseThrow(),
                  node.toString(),
                  catchThrowable(() -> Node.of(address)).getMessage(),
                  catchThrowable(() -> Node.of("a=" + address)).getMessage(),
                  catchThrowable(() -> placement.without(address)).getMessage()))
          .allSatisfy(shown -> assertThat(shown).contains("***").doesNotContain("Q", "Z"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "redis://host:6379/2, redis://host:6379/2",
    "jdbc:sqlite:/data/a.db, jdbc:sqlite:/data/a.db",
    "redis://pw@host, redis://***@host",
    "redis://user:pw@host:6379, redis://user:***@host:6379",
    "jdbc:postgresql://host/db?user=u&password=pw, jdbc:postgresql://host/db?user=u&password=***",
    "jdbc:postgresql://host:5432/db?password=p@w, jdbc:postgresql://host:5432/db?password=***"
  })
  void whatIsNoSecretStaysReadable(String address, String shown) {
    assertThat(Node.of("a").withAddress(address).displayAddress()).contains(shown);
  }
}
