package dev.ringway.proxy.redis.pubsub;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Who in a lane subscribes to what. The shards see each topic once, however many want it. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Subscriptions {
  private static final int MAX_SUBSCRIPTIONS = 100_000;
  private static final int MAX_NAME_BYTES = 64 << 10;
  private static final int BOOKKEEPING_BYTES = 400;
  private static final byte[] NO_REPLY = {};

  /** A topic's subscribers. The shards also count those whose command they have yet to confirm. */
  private static final class Listeners {
    private final Set<Session> sessions = new LinkedHashSet<>(2);
    private int counted;
  }

  /** One client's topics. */
  private static final class Subscriber {
    private final Map<Topic.Kind, Set<Topic>> topics = new EnumMap<>(Topic.Kind.class);

    Set<Topic> of(Topic.Kind kind) {
      return topics.computeIfAbsent(kind, none -> new LinkedHashSet<>(2));
    }
  }

  private final Meters meters;
  private final Audience audience;
  private final Feeds feeds;
  private final Map<Topic, Listeners> listeners = new HashMap<>();
  private final Map<Session, Subscriber> subscribers = new HashMap<>();

  /** The command that each client has under way, which its departure must wait for. */
  private final Map<Session, CompletableFuture<byte[]>> changing = new HashMap<>();

  public Subscriptions(Router router, Dialect dialect, Audience audience) {
    this.meters = router.lane().meters();
    this.audience = audience;
    this.feeds = new Feeds(router, dialect, this::onShards, this::sessionsOf);
  }

  public boolean subscribes(Session session) {
    return !subscribers.isEmpty() && subscribers.containsKey(session);
  }

  public int count(Session session, Topic.Kind kind) {
    return topicsOf(session, kind).size();
  }

  /** Runs SUBSCRIBE or one of its kin. It is confirmed once every node that is up has it. */
  public boolean subscribe(Session session, Routes routes, Request request) {
    List<Topic> named = named(Topic.Kind.of(request.text(0), "subscribe"), request);
    Set<Topic> own = topicsOf(session, named.get(0).kind());
    List<Topic> added = named.stream().distinct().filter(topic -> !own.contains(topic)).toList();
    if (meters.get(Meter.SUBSCRIPTIONS) + added.size() > MAX_SUBSCRIPTIONS) {
      throw new Refusal("ERR max number of subscriptions reached: " + MAX_SUBSCRIPTIONS);
    }
    if (!session.admitsAll(routes, feeds.connect(routes))) {
      return false;
    }
    return answer(
        session,
        recount(session, added, 1)
            .thenApply(
                refusal -> {
                  if (refusal.isPresent()) {
                    recount(session, added, -1);
                    return refusal.get();
                  }
                  named.forEach(topic -> confirm(session, topic, true));
                  return NO_REPLY;
                }));
  }

  /** Runs UNSUBSCRIBE or one of its kin. What was published before it is still delivered. */
  public boolean unsubscribe(Session session, Request request) {
    Topic.Kind kind = Topic.Kind.of(request.text(0), "unsubscribe");
    Set<Topic> own = topicsOf(session, kind);
    List<Topic> named = request.count() == 1 ? List.copyOf(own) : named(kind, request);
    if (named.isEmpty()) {
      session.client().outbox().push(confirmation(session, kind, false, session.protocol().nil()));
      return true;
    }
    return answer(
        session,
        recount(session, named.stream().distinct().filter(own::contains).toList(), -1)
            .thenApply(
                refusal -> {
                  named.forEach(topic -> confirm(session, topic, false));
                  return NO_REPLY;
                }));
  }

  /** Ends all of a client's subscriptions, and tells it nothing. */
  public CompletableFuture<?> dropAll(Session session) {
    return changing
        .getOrDefault(session, completedFuture(NO_REPLY))
        .thenCompose(
            settled -> {
              List<Topic> all =
                  Stream.of(Topic.Kind.values())
                      .flatMap(kind -> topicsOf(session, kind).stream())
                      .toList();
              all.forEach(topic -> leave(session, topic));
              return recount(session, all, -1);
            });
  }

  private boolean answer(Session session, CompletableFuture<byte[]> reply) {
    changing.put(session, reply);
    return session.answerLater(reply.whenComplete((known, failure) -> changing.remove(session)));
  }

  private static List<Topic> named(Topic.Kind kind, Request request) {
    List<Topic> topics = new ArrayList<>();
    for (int i = 1; i < request.count(); i++) {
      topics.add(new Topic(kind, channelName(request, i)));
    }
    return topics;
  }

  /** Returns an argument that names a channel or a pattern, or refuses it. */
  static String channelName(Request request, int argument) {
    if (request.size(argument) > MAX_NAME_BYTES) {
      throw new Refusal("ERR a channel's name may have " + MAX_NAME_BYTES + " bytes");
    }
    String name = request.text(argument);
    if (name.startsWith(Topic.RESERVED)) {
      throw new Refusal("ERR channels that start with " + Topic.RESERVED + " are reserved");
    }
    return name;
  }

  /** Tells the shards of one subscriber more or less to each topic. */
  private CompletableFuture<Optional<byte[]>> recount(Session session, List<Topic> topics, int by) {
    List<Topic> added = new ArrayList<>();
    List<Topic> dropped = new ArrayList<>();
    for (Topic topic : topics) {
      Listeners known = listeners.computeIfAbsent(topic, none -> new Listeners());
      List<Topic> before = Audience.standFor(topic, known.counted);
      audience.recount(topic, known.counted, known.counted + by);
      known.counted += by;
      List<Topic> after = Audience.standFor(topic, known.counted);
      // The topic itself is always sent: an earlier command for it may be unanswered, or refused.
      after.stream().filter(t -> t.equals(topic) || !before.contains(t)).forEach(added::add);
      before.stream().filter(t -> !after.contains(t)).forEach(dropped::add);
      forgetIfUnused(topic, known);
      session.client().hold(by * (BOOKKEEPING_BYTES + 2L * topic.name().length()));
    }
    meters.add(Meter.SUBSCRIPTIONS, (long) by * topics.size());
    return feeds.change(added, dropped);
  }

  private void confirm(Session session, Topic topic, boolean subscribed) {
    if (subscribed) {
      subscribers.computeIfAbsent(session, none -> new Subscriber()).of(topic.kind()).add(topic);
      listeners.computeIfAbsent(topic, none -> new Listeners()).sessions.add(session);
    } else {
      leave(session, topic);
    }
    session
        .client()
        .outbox()
        .push(confirmation(session, topic.kind(), subscribed, Resp.bulk(Resp.bytes(topic.name()))));
  }

  private byte[] confirmation(Session session, Topic.Kind kind, boolean subscribed, byte[] name) {
    int count =
        kind == Topic.Kind.SHARD_CHANNEL
            ? count(session, kind)
            : count(session, Topic.Kind.CHANNEL) + count(session, Topic.Kind.PATTERN);
    return session
        .protocol()
        .push(List.of(Resp.bulk(kind.word(subscribed)), name, Resp.integer(count)));
  }

  private void leave(Session session, Topic topic) {
    Subscriber subscriber = subscribers.get(session);
    if (subscriber == null || !subscriber.of(topic.kind()).remove(topic)) {
      return;
    }
    if (subscriber.topics.values().stream().allMatch(Set::isEmpty)) {
      subscribers.remove(session);
    }
    Listeners known = Objects.requireNonNull(listeners.get(topic));
    known.sessions.remove(session);
    forgetIfUnused(topic, known);
  }

  private void forgetIfUnused(Topic topic, Listeners known) {
    if (known.counted == 0 && known.sessions.isEmpty()) {
      listeners.remove(topic);
    }
  }

  private Set<Topic> topicsOf(Session session, Topic.Kind kind) {
    Subscriber subscriber = subscribers.get(session);
    return subscriber == null ? Set.of() : subscriber.topics.getOrDefault(kind, Set.of());
  }

  private Stream<Topic> onShards() {
    return listeners.entrySet().stream()
        .flatMap(entry -> Audience.standFor(entry.getKey(), entry.getValue().counted).stream());
  }

  private Set<Session> sessionsOf(Topic topic) {
    Listeners known = listeners.get(topic);
    return known == null ? Set.of() : known.sessions;
  }
}
