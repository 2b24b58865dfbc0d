package dev.ringway.cli.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ringway.Node;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.SavedForm;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists, plain files, tables and JSON. */
class NodeSourceTest {
  private static final List<Node> NODES =
      List.of(Node.of("a"), Node.of("节点", 2.5), Node.of("c#1", 3).withAddress("redis://c:1/#x"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# nodes, all of them\na\n  节点\t2.5  # big\nc#1 3 redis://c:1/#x\n",
        "a\n节点 2,5\nc#1=redis://c:1/#x ３\n",
        "Our nodes\nNAME WEIGHT ADDRESS\na\n节点\u00A025e-1\nc#1 3 redis://c:1/#x\n",
        "```\na\n节点 2.5\nc#1 3 redis://c:1/#x\n```\n",
        "name,weight,address\na,,\n节点,2.5\n\"c#1\",3,redis://c:1/#x\n",
        "Export of 1 May;;\n;;\nAddress;Rack;Weight;Name \n;1;;a\n;1;2,5;节点\nredis://c:1/#x;2;3;c#1\n;;;\n",
        "sep=|\nname|weight|address\na||\n节点|2.5|\nc#1|3|redis://c:1/#x\n",
        "名称\t权重\t地址\na\t\t\n节点\t2.5\t\nc#1\t3\tredis://c:1/#x\n",
        "name, weight, address\na, 1, \n节点, 2.5, \nc#1, 3, \"redis://c:1/#x\"\n",
        "a,1\n节点,2.5\nc#1,3,redis://c:1/#x\n",
        "[\"a\",\n{\"Name\":\"节点\",\"weight\":\"2.5\",\"address\":null},\n{\"name\":\"c#1\",\"weight\":3,\"address\":\"redis://c:1/#x\"},]\n",
        "// ours\n{\"epoch\":1,\"nodes\":[{\"name\":\"a\"},{\"name\":\"节点\",\"weight\":2.5},\n{\"name\":\"c#1\",\"weight\":3,\"address\":\"redis://c:1/#x\"}]}\n",
        "{\"name\":\"a\"}\n{\"name\":\"节点\",\"weight\":2.5}\n{\"name\":\"c#1\",\"weight\":3,\"address\":\"redis://c:1/#x\"}\n"
      })
  void everyLayoutInEveryFormGivesTheSameNodes(String file) {
    for (SavedForm form : SavedForm.values()) {
      // GBK has no no-break space, and Excel looks for its declaration on the first line only.
      if (!(form == SavedForm.GBK && file.contains("\u00A0"))
          && !(form == SavedForm.EMPTY_LINES && file.startsWith("sep"))) {
        assertThat(new NodeSource(form.save(file), null, null).read("-").nodes())
            .as("%s", form)
            .isEqualTo(NODES);
      }
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("# none\n", "no nodes"),
        arguments("a\nb\n\na 2\n", "line 4: duplicate node name 'a', also on line 1"),
        arguments("a\nb 0\n", "line 2: node 'b' has weight 0"),
        arguments("a two\n", "line 1: expected one node"),
        arguments("a,b,c\n", "line 1: expected one node"),
        arguments("a 1,000\n", "could be 1000 or 1.0"),
        arguments("name;weight\na;1.000\n", "could be 1000 or 1.0"),
        arguments("name,weight\na,NaN\n", "line 2: weight 'NaN' is not a number"),
        arguments("name,weight\na,1,5\n", "line 2: more cells than the header"),
        arguments("name,weight\na,1\nTotal,1\n", "line 3: 'Total' looks like a row of totals"),
        arguments("name,node,weight\na,b,1\n", "mean the same"),
        arguments("machine,weight\na,1\n", "no column called 'name'"),
        arguments("a;1,2\nb;1,2\n", "either could be the delimiter"),
        arguments("[\n{\"weight\": 1}]", "line 2: expected a node"),
        arguments("[{\"name\": [\"a\"]}]", "must be text or a number"),
        arguments("[{\"name\": \"a\"}", "ends too early"),
        arguments("{\"x\":" + "[".repeat(5_000), "past a limit"),
        arguments("\n".repeat(1_000_001), "1,000,000 lines"),
        arguments("a\033[2J\n", "U+001B"),
        arguments(("#" + "x".repeat(1 << 20) + "\n").repeat(17), "at most 16 MiB"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultIsNamed(String file, String message) {
    assertThatThrownBy(() -> parse(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatIsSkippedIsSaid() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    new NodeSource(SavedForm.CLEAN.save("Title\nname,wieght\na,2\n", err), null, null).read("-");

    assertThat(err.toString(UTF_8))
        .contains("line 1: skipped as a title", "line 2: columns ignored: 'wieght'");
  }

  @Test
  void namesThatResembleOtherFormatsStayNames() {
    assertThat(parse("[::1]:6379\nnode\nupstream 2\nweight\nhost/10.0.0.1:11211\n"))
        .extracting(Node::name)
        .containsExactly("[::1]:6379", "node", "upstream", "weight", "host/10.0.0.1:11211");
  }

  @Test
  void aListHasNamesAndAddresses() {
    assertThat(list("a, b=redis://b:1?x=y,10.0.0.1:80"))
        .containsExactly(
            Node.of("a"), Node.of("b").withAddress("redis://b:1?x=y"), Node.of("10.0.0.1:80"));
    assertThat(list("solo")).containsExactly(Node.of("solo"));
    assertThat(list("cache.example.com,")).containsExactly(Node.of("cache.example.com"));
    assertThatThrownBy(() -> list("a=2,b")).hasMessageContaining("--weight");
    assertThatThrownBy(() -> list("a,,b")).hasMessageContaining("blank");
  }

  /** The tests run beside pom.xml. */
  @ParameterizedTest
  @ValueSource(strings = {"nodes.txt", "conf/nodes", "nutcracker.YML", "pomxml", "pom.xm"})
  void aMistypedFileNameIsNotANode(String argument) {
    assertThatThrownBy(() -> list(argument)).hasMessageStartingWith("no such file");
  }

  @Test
  void oneSlipResemblesAFileAndTwoDoNot() {
    assertThat(List.of("nodes", "ndoes", "node", "nodess", "nodez", "Nodes"))
        .allMatch(word -> SimilarFile.resembles(word, "nodes.txt"));
    assertThat(List.of("ndoez", "cache", "nod"))
        .noneMatch(word -> SimilarFile.resembles(word, "nodes.txt"));
  }

  private static List<Node> parse(String file) {
    return new NodeSource(SavedForm.CLEAN.save(file), null, null).read("-").nodes();
  }

  private static List<Node> list(String argument) {
    return new NodeSource(SavedForm.CLEAN.save(""), null, null).read(argument).nodes();
  }
}
