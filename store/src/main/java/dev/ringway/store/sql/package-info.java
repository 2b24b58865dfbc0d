/** Shards in SQLite, PostgreSQL and MariaDB or MySQL. Not API. */
@NullMarked
package dev.ringway.store.sql;

import org.jspecify.annotations.NullMarked;
