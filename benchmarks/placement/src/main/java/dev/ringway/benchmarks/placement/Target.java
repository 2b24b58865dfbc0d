package dev.ringway.benchmarks.placement;

import java.util.ArrayList;
import java.util.List;

/** The least speed-up that a {@link Duel} should show. */
record Target(String label, Case duel, double speedUp) {
  static List<Target> all() {
    List<Target> targets = new ArrayList<>();
    targets.add(rivalry("ring", "xxh3", 1 / 2.2));
    targets.add(rivalry("slots", "hash4j", 1.5));
    targets.add(rivalry("rendezvous-table", "hash4j", 1.5));
    targets.add(rivalry("ring", "treemap", 6));
    targets.add(rivalry("ring", "allgood", 15));
    targets.add(rivalry("ring", Suite.original("spymemcached"), 15));
    for (String peer : Suite.PEERS) {
      targets.add(rivalry(peer, Suite.original(peer), peer.equals("spymemcached") ? 4 : 1));
    }
    Case batch = Case.of(Batches.class, "ring").withNodes(10_000);
    targets.add(new Target("a batch against a loop, `ring` of 10,000 nodes", batch, 2));
    targets.add(
        new Target("two threads against one, placement", Case.of(Sharing.class, "placement"), 1.8));
    targets.add(
        new Target("two threads against one, `Router`", Case.of(Sharing.class, "router"), 1.8));
    return targets;
  }

  private static Target rivalry(String ours, String theirs, double speedUp) {
    String keys = Suite.STRING_SUBJECTS.contains(theirs) ? "`String`" : "`byte[]`";
    return new Target(
        Labels.markdown(ours) + " against " + Labels.plain(theirs) + ", " + keys + " keys",
        Case.of(Rivalry.class, ours + "/" + theirs),
        speedUp);
  }
}
