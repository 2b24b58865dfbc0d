package dev.ringway.cli.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NodeListTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis+sentinel://h1:1,h2:2,h3:3/name",
        "rediss+sentinel://u:p/w@h1,[::1]:2/name/3?wait=1",
        "jdbc:postgresql://h1,h2:5432/db?user=u&ssl=true",
        "jdbc:mariadb:sequential://h1,h2?user=u",
        "jdbc:mariadb://address=(host=h1)(port=1),address=(host=h2)(port=2)/db",
        "jdbc:mariadb://h1"
      })
  void theHostsOfAnAddressStayTogetherWhereverItStands(String address) {
    Node a = Node.of("a").withAddress(address);
    Node b = Node.of("b").withAddress(address);

    assertThat(NodeText.list("a=" + address)).containsExactly(a);
    assertThat(
            new NodeEdits(List.of())
                .add(List.of("a=" + address + ",b=" + address), null, warning -> {})
                .nodes())
        .containsExactly(a, b);
    assertThat(NodeText.list("x,a=%s,y:1,b=%s,z,".formatted(address, address)))
        .containsExactly(Node.of("x"), a, Node.of("y:1"), b, Node.of("z"));
  }

  @Test
  void anyOtherCommaOfAnAddressIsWrittenWithABackslash() {
    assertThat(NodeText.list("a=redis://:x\\,y@h:1,b"))
        .containsExactly(Node.of("a").withAddress("redis://:x,y@h:1"), Node.of("b"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a=redis://:top,secret@h:1",
        "a=redis+sentinel://:top,secret@h1:1,h2:2/name",
        "a=redis+sentinel://h1:1,h2:2/name?sentinel-password=top,secret",
        "a=jdbc:postgresql://h1,h2/db?password=top,secret",
        "a=redis://h1:1,h2:2/0"
      })
  void aCommaThatMayBeInsideAnAddressIsRefusedWithoutQuotingIt(String list) {
    assertThatThrownBy(() -> NodeText.list(list))
        .hasMessageContaining("write it as '\\,'")
        .hasMessageNotContaining("secret");
  }
}
