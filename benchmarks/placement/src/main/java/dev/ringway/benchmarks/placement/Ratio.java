package dev.ringway.benchmarks.placement;

import java.util.ArrayList;
import java.util.List;

/** A row of the table of speed-ups, and the {@link PairedBenchmark} that measures it. */
record Ratio(String label, Case measured) {
  static List<Ratio> all() {
    List<Ratio> ratios = new ArrayList<>();
    ratios.add(againstPeer("ring", "xxh3"));
    ratios.add(againstPeer("slots", "hash4j"));
    ratios.add(againstPeer("rendezvous-table", "hash4j"));
    ratios.add(againstPeer("ring", "treemap"));
    ratios.add(againstPeer("ring", "allgood"));
    ratios.add(againstPeer("ring", Suite.original("spymemcached")));
    for (String peer : Suite.PEERS) {
      ratios.add(againstPeer(peer, Suite.original(peer)));
    }
    Case batch = Case.of(Batches.class, "ring").withNodes(10_000);
    ratios.add(new Ratio("a batch against a loop, `ring` of 10,000 nodes", batch));
    ratios.add(
        new Ratio("two threads against one, placement", Case.of(TwoThreads.class, "placement")));
    ratios.add(new Ratio("two threads against one, `Router`", Case.of(TwoThreads.class, "router")));
    return ratios;
  }

  private static Ratio againstPeer(String ours, String theirs) {
    String keys = Suite.STRING_SUBJECTS.contains(theirs) ? "`String`" : "`byte[]`";
    return new Ratio(
        Labels.markdown(ours) + " against " + Labels.plain(theirs) + ", " + keys + " keys",
        Case.of(PeerLookups.class, ours + "/" + theirs));
  }
}
