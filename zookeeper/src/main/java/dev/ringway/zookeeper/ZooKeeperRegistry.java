package dev.ringway.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Credentials;
import dev.ringway.store.spi.Registry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.utils.PathUtils;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Stat;

/**
 * The state in the node {@code PATH/state}, and each lease as an ephemeral node under it that holds
 * the member's epoch. A state created with credentials is closed to everyone else, and a lease is
 * as open as the state.
 *
 * <p>A write whose answer never came may still be on its way, even under a session that this side
 * has given up. The next read first settles it, so that what the read lacks can never happen.
 */
final class ZooKeeperRegistry implements Registry {
  /** Just under the default of ZooKeeper's jute.maxbuffer, past which it drops the connection. */
  private static final int MAX_STATE_BYTES = 1_000_000;

  private final String hosts;
  private final String statePath;
  private final StoreOptions options;
  private final boolean authenticated;
  private final CuratorFramework client;
  private volatile Runnable listener = () -> {};
  private final Watcher watcher = event -> listener.run();
  private volatile String leasePath = "";

  /** For each write in doubt, a request after whose answer it can no longer take effect. */
  private final Queue<Callable<Boolean>> doubts = new ConcurrentLinkedQueue<>();

  // What the lease's node is known to hold, and in which session.
  private long leaseSession;
  private long leaseEpoch;

  ZooKeeperRegistry(String hosts, String path, Credentials credentials, StoreOptions options) {
    this.hosts = hosts;
    this.statePath = PathUtils.validatePath(path + "/state");
    this.options = options;
    this.authenticated = credentials.user() != null;
    int lease = (int) options.lease().toMillis();
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(hosts)
            .ensembleTracker(false)
            .defaultData(new byte[0])
            .sessionTimeoutMs(lease)
            .connectionTimeoutMs((int) Math.min(lease, options.timeout().toMillis()))
            .retryPolicy(new RetryOneTime(100));
    if (credentials.user() != null) {
      builder.authorization(
          "digest", (credentials.user() + ":" + credentials.password()).getBytes(UTF_8));
    }
    this.client = builder.build();
    client.start();
  }

  @Override
  public Optional<Document> read() {
    return call(
        () -> {
          for (Callable<Boolean> settle = doubts.peek(); settle != null; settle = doubts.peek()) {
            settle.call();
            doubts.remove(settle);
          }
          // A follower may lag; a session's read waits for its earlier sync with the leader.
          client.sync().forPath(statePath);
          try {
            Stat stat = new Stat();
            byte[] data =
                client.getData().storingStatIn(stat).usingWatcher(watcher).forPath(statePath);
            return Optional.of(new Document(new String(data, UTF_8), stat.getVersion()));
          } catch (KeeperException.NoNodeException e) {
            return Optional.empty();
          }
        });
  }

  @Override
  public boolean create(String text) {
    byte[] data = checked(text);
    // The right to delete a node is its parent's to give, so that is closed as well.
    call(() -> createIfAbsent(ZKPaths.getPathAndNode(statePath).getPath(), new byte[0]));
    // Nothing can forestall a creation, so one in doubt is completed.
    Callable<Boolean> creation = () -> createIfAbsent(statePath, data);
    return write(creation, creation);
  }

  /** A replacement in doubt is forestalled, by using its version up on the text that is there. */
  @Override
  public boolean replace(Document expected, String text) {
    byte[] data = checked(text);
    byte[] old = expected.text().getBytes(UTF_8);
    Stat stat = new Stat();
    stat.setVersion((int) expected.version());
    return write(
        () -> {
          while (!setIfAt(stat.getVersion(), data)) {
            // Forestalling changes the version alone, which is no reason for a writer to fail.
            if (!Arrays.equals(client.getData().storingStatIn(stat).forPath(statePath), old)) {
              return false;
            }
          }
          return true;
        },
        () -> setIfAt(stat.getVersion(), old));
  }

  @Override
  public void join(String member, Runnable listener) {
    this.listener = listener;
    this.leasePath = statePath + "/" + member;
    client.getConnectionStateListenable().addListener((same, state) -> listener.run());
    acknowledge(0);
  }

  /** The session keeps the lease alive, so there is something to write only when either is new. */
  @Override
  public synchronized void acknowledge(long epoch) {
    long session = call(() -> client.getZookeeperClient().getZooKeeper().getSessionId());
    if (session == leaseSession && epoch == leaseEpoch) {
      return;
    }
    byte[] data = Long.toString(epoch).getBytes(UTF_8);
    // If this write fails, the node may hold either epoch.
    leaseSession = 0;
    Stat stat = call(() -> writeLease(data));
    leaseSession = stat.getEphemeralOwner();
    leaseEpoch = epoch;
  }

  @Override
  public Map<String, Long> members() {
    return call(
        () -> {
          Map<String, Long> members = new HashMap<>();
          for (String member : client.getChildren().forPath(statePath)) {
            try {
              byte[] epoch = client.getData().forPath(statePath + "/" + member);
              members.put(member, Long.parseLong(new String(epoch, UTF_8)));
            } catch (KeeperException.NoNodeException e) {
              // The member left while the others were being read.
            } catch (KeeperException.NoAuthException e) {
              // A member whose epoch is hidden is waited for, and then fenced.
              members.put(member, 0L);
            }
          }
          return members;
        });
  }

  @Override
  public void close() {
    client.close();
  }

  private boolean write(Callable<Boolean> request, Callable<Boolean> settle) {
    return call(
        () -> {
          try {
            return request.call();
          } catch (KeeperException.NoAuthException | KeeperException.NoNodeException refused) {
            throw refused;
          } catch (Exception e) {
            doubts.add(settle);
            throw e;
          }
        });
  }

  private boolean setIfAt(int version, byte[] data) throws Exception {
    try {
      client.setData().withVersion(version).forPath(statePath, data);
      return true;
    } catch (KeeperException.BadVersionException e) {
      return false;
    }
  }

  private boolean createIfAbsent(String path, byte[] data) throws Exception {
    List<ACL> acl = authenticated ? ZooDefs.Ids.CREATOR_ALL_ACL : ZooDefs.Ids.OPEN_ACL_UNSAFE;
    try {
      client.create().creatingParentsIfNeeded().withACL(acl).forPath(path, data);
      return true;
    } catch (KeeperException.NodeExistsException e) {
      return false;
    }
  }

  /** A node left by this member's last session is updated until it expires, and then made anew. */
  private Stat writeLease(byte[] data) throws Exception {
    while (true) {
      try {
        return client.setData().forPath(leasePath, data);
      } catch (KeeperException.NoNodeException absent) {
        try {
          Stat stat = new Stat();
          client
              .create()
              .storingStatIn(stat)
              .withMode(CreateMode.EPHEMERAL)
              .withACL(leaseAcl())
              .forPath(leasePath, data);
          return stat;
        } catch (KeeperException.NodeExistsException e) {
          // An earlier try was applied, perhaps with another epoch.
        }
      }
    }
  }

  /** Whoever may read the state must be able to read the lease. */
  private List<ACL> leaseAcl() throws Exception {
    if (!authenticated) {
      return ZooDefs.Ids.OPEN_ACL_UNSAFE;
    }
    List<ACL> acl = new ArrayList<>(client.getACL().forPath(statePath));
    acl.addAll(ZooDefs.Ids.CREATOR_ALL_ACL);
    return acl;
  }

  private <T> T call(Callable<T> request) {
    try {
      if (!client.blockUntilConnected((int) options.timeout().toMillis(), TimeUnit.MILLISECONDS)) {
        throw new KeeperException.ConnectionLossException();
      }
      return request.call();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException("interrupted", e);
    } catch (KeeperException.ConnectionLossException | KeeperException.SessionExpiredException e) {
      throw new StoreException("ZooKeeper at " + hosts + " is unreachable", e);
    } catch (KeeperException.NoAuthException | KeeperException.AuthFailedException e) {
      throw new StoreException(
          "ZooKeeper at %s denies access to %s: check the user and password"
              .formatted(hosts, statePath),
          e);
    } catch (Exception e) {
      throw new StoreException("ZooKeeper at " + hosts + " failed: " + e.getMessage(), e);
    }
  }

  private static byte[] checked(String text) {
    byte[] data = text.getBytes(UTF_8);
    if (data.length > MAX_STATE_BYTES) {
      throw new StoreException(
          "the cluster's state takes %d bytes, and ZooKeeper holds %d: use fewer nodes or slots"
              .formatted(data.length, MAX_STATE_BYTES));
    }
    return data;
  }
}
