import org.jspecify.annotations.NullMarked;

/** A sharded key-value store that moves its data while in use. */
@NullMarked
@SuppressWarnings("module") // The modules that plug in are built after this one.
module dev.ringway.store {
  requires transitive dev.ringway;
  requires com.fasterxml.jackson.databind;
  requires com.zaxxer.hikari;
  requires java.sql;
  requires org.slf4j;
  requires org.xerial.sqlitejdbc;

  exports dev.ringway.store;
  exports dev.ringway.store.member to
      dev.ringway.proxy;
  exports dev.ringway.store.spi to
      dev.ringway.proxy,
      dev.ringway.redis,
      dev.ringway.zookeeper;
  exports dev.ringway.store.text to
      dev.ringway.proxy,
      dev.ringway.redis;

  uses dev.ringway.store.spi.RegistryProvider;
  uses dev.ringway.store.spi.ShardProvider;
}
