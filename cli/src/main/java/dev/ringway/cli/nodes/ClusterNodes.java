package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.Range;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The output of Redis's {@code CLUSTER NODES}, or a {@code nodes.conf}. Masters are the nodes. */
final class ClusterNodes {
  private static final Pattern ENTRY =
      Pattern.compile("(?m)^\\h*+\"?[0-9a-f]{40}\\h++\\S*:\\d+[@\\h]");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{40}");
  private static final Pattern ENDPOINT = Pattern.compile("([^@,]*):(\\d+)([@,].*)?");
  private static final Pattern SLOTS = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");
  private static final Pattern MIGRATION = Pattern.compile("\\[\\d+-([<>])-[0-9a-f]{40}]");
  private static final int FIELDS_BEFORE_SLOTS = 8;

  private record Master(long line, Node node, List<Range> ranges) {
    long firstSlot() {
      return ranges.stream().mapToLong(Range::first).min().orElse(Long.MAX_VALUE);
    }
  }

  private final Document document;
  private int migrations;

  private ClusterNodes(Document document) {
    this.document = document;
  }

  /** A plain file may name its nodes by such IDs too, but has no flags after the address. */
  static boolean recognises(Document document) {
    return ENTRY.matcher(document.text()).find()
        && (document.text().contains("master") || document.text().contains("slave"));
  }

  static NodeSet read(Document document) {
    return new ClusterNodes(document).nodes();
  }

  private NodeSet nodes() {
    List<Master> masters = new ArrayList<>();
    List<String> lines = document.lines();
    for (int i = 0; i < lines.size(); i++) {
      long line = i + 1L;
      List<String> fields = List.of(NodeText.trim(lines.get(i)).split("\\h+", -1));
      String first = fields.get(0);
      boolean prompt = first.endsWith(">") || first.equals("$");
      if (!first.isEmpty() && !first.equals("vars") && !first.startsWith("#") && !prompt) {
        master(line, fields).ifPresent(masters::add);
      }
    }
    // Each member lists the others in an order of its own.
    masters.sort(Comparator.comparingLong(Master::firstSlot).thenComparing(m -> m.node().name()));
    NodeCollector collected = new NodeCollector(document);
    masters.forEach(master -> collected.add(master.line(), master::node));
    List<Range> ranges = masters.stream().flatMap(master -> master.ranges().stream()).toList();
    Strategy strategy = Strategy.named("redis-cluster");
    try {
      return NodeSet.of(strategy.place(collected.nodes(), ranges).nodes(), strategy, ranges);
    } catch (IllegalArgumentException e) {
      throw document.error(e.getMessage() + "; is the listing whole, and the cluster's state ok?");
    }
  }

  private Optional<Master> master(long line, List<String> fields) {
    Matcher endpoint = ENDPOINT.matcher(fields.size() < FIELDS_BEFORE_SLOTS ? "" : fields.get(1));
    if (!endpoint.matches() || !ID.matcher(fields.get(0)).matches()) {
      throw document.error(line, "expected a line of CLUSTER NODES: ID, address, flags and so on");
    }
    List<String> flags = List.of(fields.get(2).split(",", -1));
    if (!flags.contains("master")) {
      return Optional.empty();
    }
    // A member that has met no other does not know its own address.
    String host = endpoint.group(1);
    Node node =
        document.at(
            line,
            () ->
                host.isEmpty()
                    ? Node.of(fields.get(0))
                    : Node.of(host + ":" + endpoint.group(2))
                        .withAddress(RedisUrls.tcp(host, endpoint.group(2), null, 0)));
    List<Range> ranges = new ArrayList<>();
    for (String field : fields.subList(FIELDS_BEFORE_SLOTS, fields.size())) {
      if (!MIGRATION.matcher(field).matches()) {
        ranges.add(document.at(line, () -> range(field, node.name())));
      } else if (migrations++ == 0) {
        document.warn(line, "slots are in migration; each counts for the master that owns it now");
      }
    }
    if (ranges.isEmpty() && (flags.contains("fail") || flags.contains("noaddr"))) {
      document.warn(line, "left out " + quote(node.name()) + ", a failed master with no slots");
      return Optional.empty();
    }
    return Optional.of(new Master(line, node, ranges));
  }

  private static Range range(String field, String owner) {
    Matcher slots = SLOTS.matcher(field);
    if (!slots.matches()) {
      throw new InputException(quote(field) + " is not a slot or a range of slots");
    }
    String last = slots.group(2) == null ? slots.group(1) : slots.group(2);
    return new Range(Long.parseLong(slots.group(1)), Long.parseLong(last), owner);
  }
}
