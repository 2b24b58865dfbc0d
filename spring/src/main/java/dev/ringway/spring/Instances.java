package dev.ringway.spring;

import dev.ringway.Node;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.cloud.client.ServiceInstance;

/** Reads what discovery says of an instance. One that says nonsense must not stop the others. */
final class Instances {
  private static final Log LOG = LogFactory.getLog(Instances.class);
  private static final double MIN_WEIGHT = 0.001;
  private static final double MAX_WEIGHT = 10_000;

  private Instances() {}

  static String name(ServiceInstance instance) {
    return instance.getHost() + ":" + instance.getPort();
  }

  static Node describe(ServiceInstance instance) {
    Map<String, String> metadata = instance.getMetadata();
    Node node = Node.of(name(instance));
    if (metadata == null) {
      return node;
    }
    String weight = metadata.get("weight");
    String zone = metadata.get("zone");
    try {
      node = zone == null || zone.isBlank() ? node : node.withZone(zone);
    } catch (IllegalArgumentException e) {
      LOG.warn("ignoring the zone of " + node.name() + ": " + e.getMessage());
    }
    try {
      return weight == null ? node : node.withWeight(weight(weight));
    } catch (IllegalArgumentException e) {
      LOG.warn("ignoring the weight of " + node.name() + ": it must be from 0.001 to 10000");
      return node;
    }
  }

  private static double weight(String text) {
    double weight = Double.parseDouble(text);
    if (weight < MIN_WEIGHT || weight > MAX_WEIGHT) {
      throw new IllegalArgumentException(text);
    }
    return weight;
  }
}
