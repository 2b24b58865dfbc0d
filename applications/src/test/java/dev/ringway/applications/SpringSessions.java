package dev.ringway.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.session.FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME;

import dev.ringway.testing.Await;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;
import org.springframework.session.data.redis.RedisIndexedSessionRepository;
import org.springframework.session.data.redis.RedisSessionRepository;
import org.springframework.session.data.redis.config.annotation.web.http.EnableRedisHttpSession;
import org.springframework.session.data.redis.config.annotation.web.http.EnableRedisIndexedHttpSession;
import org.springframework.session.events.SessionDestroyedEvent;

/** Users log in, which changes a session's id. With an index, every third logs out again. */
final class SpringSessions {
  private static final int USERS = 10;

  @EnableRedisHttpSession
  static class Plain {}

  @EnableRedisIndexedHttpSession
  static class Indexed {}

  private SpringSessions() {}

  static void plain(String url, Ledger ledger) {
    try (ConfigurableApplicationContext context = SpringRedis.start(url, Plain.class)) {
      SessionRepository<? extends Session> sessions = context.getBean(RedisSessionRepository.class);
      List<String> ids = new ArrayList<>();
      while (ledger.isOpen()) {
        String id = logIn(sessions, ids.size());
        ledger.sent(id + " " + ids.size());
        ids.add(id);
      }
      for (String id : ids) {
        Session session = sessions.findById(id);
        ledger.got(session == null ? "nothing" : describe(session));
      }
    }
  }

  /** A session ends by a keyspace notification, which a move must neither cause nor lose. */
  static void indexed(String url, Ledger ledger) {
    try (ConfigurableApplicationContext context = SpringRedis.start(url, Indexed.class)) {
      RedisIndexedSessionRepository sessions = context.getBean(RedisIndexedSessionRepository.class);
      context.addApplicationListener(new Logouts(ledger));
      for (int visit = 0; ledger.isOpen(); visit++) {
        String id = logIn(sessions, visit);
        if (visit % 3 == 0) {
          ledger.sent("end of " + id);
          sessions.deleteById(id);
        } else {
          ledger.sent(id + " " + visit);
        }
      }
      for (int user = 0; user < USERS; user++) {
        sessions.findByPrincipalName("user" + user).values().forEach(s -> ledger.got(describe(s)));
      }
      ledger.awaitBalance();
    }
  }

  private static <S extends Session> String logIn(SessionRepository<S> sessions, int visit) {
    S created = sessions.createSession();
    created.setAttribute("visit", visit);
    sessions.save(created);

    S session = sessions.findById(created.getId());
    session.changeSessionId();
    session.setAttribute(PRINCIPAL_NAME_INDEX_NAME, "user" + visit % USERS);
    sessions.save(session);
    assertThat(sessions.findById(created.getId())).as("the session under its old id").isNull();
    Await.pause(Duration.ofMillis(2));
    return session.getId();
  }

  private static String describe(Session session) {
    return session.getId() + " " + session.getAttribute("visit");
  }

  private record Logouts(Ledger ledger) implements ApplicationListener<SessionDestroyedEvent> {
    @Override
    public void onApplicationEvent(SessionDestroyedEvent event) {
      ledger.got("end of " + event.getSessionId());
    }
  }
}
