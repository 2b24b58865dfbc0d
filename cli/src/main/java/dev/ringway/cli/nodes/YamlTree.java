package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.output.Figures;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * A part of a YAML file. No objects are built and no alias is expanded, and a value stays the text
 * that was written, so that the password {@code 0123} is not the number 83.
 */
record YamlTree(Document document, Node node) {
  private static final int MAX_CHARACTERS = 4 << 20;
  private static final int MAX_LINE_CHARACTERS = 1 << 16;
  private static final int MAX_DEPTH = 16;
  private static final int MAX_ALIASES = 50;

  static YamlTree parse(Document document) {
    if (document.text().length() > MAX_CHARACTERS) {
      throw document.error("YAML may have at most " + Figures.count(MAX_CHARACTERS, "character"));
    }
    List<String> lines = document.lines();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).length() > MAX_LINE_CHARACTERS) {
        throw document.error(
            i + 1L,
            "a YAML line may have at most " + Figures.count(MAX_LINE_CHARACTERS, "character"));
      }
    }
    LoaderOptions limits = new LoaderOptions();
    limits.setCodePointLimit(MAX_CHARACTERS);
    limits.setNestingDepthLimit(MAX_DEPTH);
    limits.setMaxAliasesForCollections(MAX_ALIASES);
    try {
      Node root = new Yaml(limits).compose(new StringReader(document.text()));
      if (root == null) {
        throw document.error("it is empty");
      }
      return new YamlTree(document, root);
    } catch (MarkedYAMLException e) {
      throw document.error(
          e.getProblemMark().getLine() + 1L, "this is not valid YAML (" + cause(e, document) + ")");
    } catch (ReaderException e) {
      throw document.error("YAML cannot hold the character U+%04X".formatted(e.getCodePoint()));
    } catch (YAMLException e) {
      throw document.error(
          "the YAML is past the limit of %d levels or %d aliases"
              .formatted(MAX_DEPTH, MAX_ALIASES));
    }
  }

  /** The parser's whole message quotes the line, and what it "found" is the start of a value. */
  private static String cause(MarkedYAMLException e, Document document) {
    if (e.getProblem().contains("(TAB)")) {
      return "indent with spaces, not tabs";
    }
    String problem =
        e.getProblem().replaceFirst("(?s)(, but found| '|alias |handle |tag:|:).*", "");
    return problem.strip() + (document.text().contains("\u00A0") ? "; it has no-break spaces" : "");
  }

  long line() {
    return node.getStartMark().getLine() + 1L;
  }

  /** Returns the entries of a mapping, in order. */
  Map<String, YamlTree> entries(String what) {
    if (!(node instanceof MappingNode mapping)) {
      throw document.error(line(), "expected " + what);
    }
    Map<String, YamlTree> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      YamlTree key = new YamlTree(document, entry.getKeyNode());
      String name = NodeText.trim(key.text("a name"));
      if (entries.put(name, new YamlTree(document, entry.getValueNode())) != null) {
        throw document.error(key.line(), quote(name) + " is given twice");
      }
    }
    return entries;
  }

  boolean holdsOnlyMappings() {
    return node instanceof MappingNode mapping
        && mapping.getValue().stream()
            .allMatch(entry -> entry.getValueNode() instanceof MappingNode);
  }

  List<YamlTree> items(String what) {
    if (!(node instanceof SequenceNode sequence)) {
      throw document.error(line(), "expected " + what);
    }
    return sequence.getValue().stream().map(item -> new YamlTree(document, item)).toList();
  }

  String text(String what) {
    if (!(node instanceof ScalarNode scalar) || scalar.getValue().isEmpty()) {
      throw document.error(line(), "expected " + what);
    }
    return scalar.getValue();
  }
}
