package dev.ringway.store.member;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState.Change;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * A cluster's state as JSON. Placements are {@link Placement#save()} in Base64, and the latest few
 * are remembered, so that no step of a change waits for a large table to be rebuilt.
 */
public final class StateFormat {
  private static final int VERSION = 2;

  /** The phases that version 1 lacks. All else is written as version 1, for older members. */
  private static final Set<Phase> OF_VERSION_2 = Set.of(Phase.COPY, Phase.SWITCH, Phase.CLEAR);

  private static final int REMEMBERED = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String location;
  private final Map<String, Placement> recent = new LinkedHashMap<>(8, 0.75f, true);

  public StateFormat(String location) {
    this.location = location;
  }

  public synchronized String write(ClusterState state) {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", OF_VERSION_2.stream().anyMatch(state::at) ? 2 : 1)
        .put("id", state.id())
        .put("epoch", state.epoch());
    root.put("placement", text(state.placement()));
    ObjectNode files = root.putObject("files");
    new TreeMap<>(state.files()).forEach(files::put);
    Change change = state.change();
    if (change != null) {
      ObjectNode node = root.putObject("change");
      node.put("step", name(change.phase()));
      node.put("target", text(change.target()));
      node.put("aborting", change.aborting()).put("started", change.started());
      node.put("runner", change.runner());
      change.discarded().stream().sorted().forEach(node.putArray("discarded")::add);
      if (!change.brake().equals(Brake.OFF)) {
        ObjectNode brake = node.putObject("brake").put("beat", change.brake().beat());
        brake.put("writesPerSecond", change.brake().writesPerSecond());
        change.brake().heldTags().stream().sorted().forEach(brake.putArray("heldTags")::add);
      }
    }
    // A member that does not know this field ignores it, and routes rightly all the same.
    for (Node former : state.unfenced()) {
      ObjectNode node = root.withArrayProperty("unfenced").addObject().put("node", former.name());
      former.address().ifPresent(address -> node.put("address", address));
    }
    return root.toPrettyString() + "\n";
  }

  public synchronized ClusterState read(String text) {
    try {
      JsonNode root = JSON.readTree(text);
      int format = field(root, "format", JsonNode::isInt).intValue();
      if (format > VERSION) {
        throw new StoreException(
            "the cluster at %s has format %d; this release reads up to %d: upgrade Ringway"
                .formatted(location, format, VERSION));
      }
      Map<String, String> files = new HashMap<>();
      field(root, "files", JsonNode::isObject)
          .properties()
          .forEach(file -> files.put(file.getKey(), file.getValue().asText()));
      return new ClusterState(
          text(root, "id"),
          field(root, "epoch", JsonNode::isIntegralNumber).longValue(),
          placement(text(root, "placement")),
          Map.copyOf(files),
          root.has("change") ? change(root.get("change")) : null,
          root.path("unfenced").valueStream().map(StateFormat::former).toList());
    } catch (JsonProcessingException e) {
      // Not chained: the parser quotes its input, which may hold passwords.
      throw unreadable("it is not JSON");
    } catch (IllegalArgumentException e) {
      throw unreadable(String.valueOf(e.getMessage()));
    }
  }

  private Change change(JsonNode node) {
    Set<String> discarded = new HashSet<>();
    field(node, "discarded", JsonNode::isArray).forEach(name -> discarded.add(name.asText()));
    return new Change(
        phase(text(node, "step")),
        placement(text(node, "target")),
        field(node, "aborting", JsonNode::isBoolean).booleanValue(),
        field(node, "started", JsonNode::isBoolean).booleanValue(),
        node.path("runner").textValue(),
        Set.copyOf(discarded),
        node.has("brake") ? brake(node.get("brake")) : Brake.OFF);
  }

  private static Brake brake(JsonNode node) {
    Set<Long> tags = new HashSet<>();
    field(node, "heldTags", JsonNode::isArray).forEach(tag -> tags.add(tag.longValue()));
    return new Brake(
        field(node, "beat", JsonNode::isIntegralNumber).longValue(),
        field(node, "writesPerSecond", rate -> rate.isInt() && rate.intValue() >= 0).intValue(),
        tags);
  }

  private static Node former(JsonNode node) {
    Node former = Node.of(text(node, "node"));
    return node.has("address") ? former.withAddress(text(node, "address")) : former;
  }

  private static String name(Phase phase) {
    return phase == Phase.PULL ? "move" : phase.name().toLowerCase(Locale.ROOT);
  }

  private static Phase phase(String name) {
    return Arrays.stream(Phase.values())
        .filter(phase -> name(phase).equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no valid 'step'"));
  }

  @SuppressWarnings("ReferenceEquality")
  private String text(Placement placement) {
    String text =
        recent.entrySet().stream()
            .filter(known -> known.getValue() == placement)
            .map(Map.Entry::getKey)
            .findAny()
            .orElseGet(() -> Base64.getEncoder().encodeToString(placement.save()));
    remember(text, placement);
    return text;
  }

  private Placement placement(String text) {
    Placement known = recent.get(text);
    return remember(
        text, known != null ? known : Placement.restore(Base64.getDecoder().decode(text)));
  }

  private Placement remember(String text, Placement placement) {
    recent.put(text, placement);
    if (recent.size() > REMEMBERED) {
      recent.remove(recent.keySet().iterator().next());
    }
    return placement;
  }

  private StoreException unreadable(String why) {
    return new StoreException(
        "the state of the cluster at %s is damaged or unreadable (%s); it was left untouched"
            .formatted(location, why));
  }

  private static String text(JsonNode parent, String name) {
    return field(parent, name, JsonNode::isTextual).textValue();
  }

  private static JsonNode field(JsonNode parent, String name, Predicate<JsonNode> valid) {
    if (!valid.test(parent.path(name))) {
      throw new IllegalArgumentException("no valid '" + name + "'");
    }
    return parent.path(name);
  }
}
