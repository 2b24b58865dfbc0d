package dev.ringway.store;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.change.Rebalancer;
import dev.ringway.store.data.Audit;
import dev.ringway.store.data.Operations;
import dev.ringway.store.data.Scan;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Shard;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins a member's parts into a {@link Store}. */
final class ClusterStore implements Store {
  private final Member member;
  private final Operations operations;
  private final Rebalancer rebalancer;

  ClusterStore(Member member) {
    this.member = member;
    this.operations = new Operations(member);
    this.rebalancer = new Rebalancer(member);
  }

  /** A path inside an archive, say, would name some other folder once it is text. */
  static String location(Path folder) {
    if (!folder.getFileSystem().equals(FileSystems.getDefault())) {
      throw new IllegalArgumentException("a cluster's folder must be on the default file system");
    }
    return folder.toAbsolutePath().toString();
  }

  /** Removes nodes in one step, so that no key passes through a node that is leaving too. */
  static Placement without(Placement placement, String... names) {
    Set<String> leaving = Arrays.stream(names).collect(Collectors.toSet());
    List<Node> staying = new ArrayList<>(placement.nodes());
    staying.removeIf(node -> leaving.contains(node.name()));
    if (staying.size() + leaving.size() != placement.nodes().size()) {
      leaving.removeIf(name -> placement.node(name).isPresent());
      throw new IllegalArgumentException("unknown node '" + leaving.iterator().next() + "'");
    }
    if (staying.isEmpty()) {
      throw new IllegalArgumentException("cannot remove the last node: its keys need a home");
    }
    return placement.withNodes(staying);
  }

  @Override
  public Optional<byte[]> get(byte[] key) {
    return operations.get(key);
  }

  @Override
  public List<Optional<byte[]>> getAll(List<byte[]> keys) {
    return operations.getAll(keys);
  }

  @Override
  public void put(Entry entry) {
    operations.put(entry);
  }

  @Override
  public void putAll(List<Entry> entries) {
    operations.putAll(entries);
  }

  @Override
  public int deleteAll(List<byte[]> keys) {
    return operations.deleteAll(keys);
  }

  @Override
  public Stream<Entry> scan() {
    return Scan.of(member, Shard::entries);
  }

  @Override
  public Stream<Entry> export() {
    return Scan.of(member, Shard::export);
  }

  @Override
  public Placement placement() {
    return member.state().settled();
  }

  @Override
  public Outcome change(UnaryOperator<Placement> edit, ChangeOptions options) {
    return rebalancer.change(edit, options);
  }

  @Override
  public Optional<Outcome> resume(ChangeOptions options) {
    return rebalancer.resume(options);
  }

  @Override
  public Optional<Outcome> abort(ChangeOptions options) {
    return rebalancer.abort(options);
  }

  @Override
  public Status status() {
    return new Audit(member).status();
  }

  @Override
  public Map<String, Replication> replication() {
    return new Audit(member).replication();
  }

  @Override
  public Verification verify(Consumer<Stray> strays) {
    return new Audit(member).verify(strays);
  }

  @Override
  public long dropStrays(Consumer<Stray> dropped) {
    return new Audit(member).dropStrays(dropped);
  }

  @Override
  public void close() {
    member.close();
  }
}
