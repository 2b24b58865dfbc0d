/*
 * How a key moves between two Redis servers: the steps, the fence and the barrier.
 *
 * Each atomic block is one request that a server or the registry carries out. Any time may pass
 * between two of them, so a process may freeze anywhere and a message may arrive however late; a
 * crash is a freeze without end. A process that gives up on a request and starts afresh is two
 * processes here. There are no leases and no acknowledgements, since those only decide how long
 * to wait.
 *
 * Check it with: spin -run -E move.pml
 * Each WITHOUT_ macro takes one part out, and makes the check fail: spin -DWITHOUT_FENCE -run ...
 */

#ifndef RUNS
#define RUNS 2                  /* attempts to start, resume or abort a change */
#endif
#define OPERATIONS 1            /* of members, under way at once */
#define PROCESSES (RUNS + OPERATIONS)

mtype = { STABLE, COPY, SWITCH, CLEAR, KEY, SENTINEL };

/* The registry. Every write is a compare-and-set that raises the epoch. */
byte epoch = 1;
mtype step = STABLE;
bit owner = 0;                  /* the server on which operations run */

/* The servers. A connection is the epoch in its name, or 0 once it is closed. */
typedef Server { bool has_key; byte marker = 1; byte connection[PROCESSES]; bool tracking[RUNS] };
Server server[2];
chan reports[RUNS] = [2] of { mtype };  /* changed keys, on their way to a run that tracks them */

bool expected;                  /* what the last write left: each one sets or deletes the key */

/* Runs an action on a server, unless this process's connection has been killed. */
#define on(s, action) atomic { if :: server[s].connection[_pid] -> action :: else -> goto stop fi }

inline publish(next, next_owner) {
  atomic {
    if :: epoch == seen -> epoch++; seen++; step = next; owner = next_owner :: else -> goto stop fi
  }
}

/* A cache may evict its marker at any time, which shows only when the marker is next read. */
#define may_evict(s) if :: server[s].marker = 0 :: skip fi

inline raise(s, create) {
  on(s, may_evict(s);
        if
        :: (create || server[s].marker > 0) && server[s].marker < seen -> server[s].marker = seen
        :: else
        fi)
}

/* A connection names itself, then reads the marker. For a missing one it asks the registry. */
inline connect(s) {
  server[s].connection[_pid] = seen;
  on(s, may_evict(s); missing = (server[s].marker == 0);
        if :: server[s].marker > seen -> goto stop :: else fi);
  if
  :: missing ->
#ifndef WITHOUT_REGISTRY_CHECK
     if :: epoch > seen -> goto stop :: else fi;
#endif
     raise(s, true); missing = false
  :: else
  fi
}

inline kill_earlier(s) {
  on(s, for (i : 0 .. PROCESSES - 1) {
          if :: server[s].connection[i] < seen -> server[s].connection[i] = 0 :: else fi
        }; i = 0)
}

/* The first kill stops those who would restore an evicted marker to an old epoch. The second
   stops those who read the marker before it rose. */
inline fence(s) {
  connect(s);
#ifndef WITHOUT_FENCE
#ifndef WITHOUT_FIRST_KILL
  kill_earlier(s);
#endif
  raise(s, false);
#ifndef WITHOUT_SECOND_KILL
  kill_earlier(s)
#endif
#endif
}

inline copy() {
  on(source, held = server[source].has_key);
  on(1 - source, server[1 - source].has_key = held; held = false)
}

/* The rebalancer. The stored state alone tells it what to do. */
active [RUNS] proctype Run() {
  byte seen, i;
  bit source;
  bool held, missing;

  atomic {                      /* start a change, take one over, or abort it */
    epoch++; seen = epoch; source = owner;
    if
    :: step != CLEAR -> step = COPY
    :: step != STABLE -> step = CLEAR; source = 1 - owner; goto clear
    fi
  }

  /* Copy. Operations run on the source. */
  fence(1 - source);
  on(1 - source, server[1 - source].has_key = false);
  connect(source);
  on(source, server[source].tracking[_pid] = true);
  copy();
  do :: reports[_pid] ? KEY -> copy() :: break od;

  /* Switch. Operations wait. Reports arrive in order, so none can follow the sentinel's. */
  publish(SWITCH, source);
  fence(source);
#ifdef WITHOUT_BARRIER
  do :: reports[_pid] ? KEY -> copy() :: break od;
#else
  on(source, reports[_pid] ! SENTINEL);
  do :: reports[_pid] ? KEY -> copy() :: reports[_pid] ? SENTINEL -> break od;
#endif
  publish(CLEAR, 1 - source);

clear: /* Operations run on the new owner, or after an abort on the old one. */
  fence(source);
  on(source, server[source].has_key = false);
  publish(STABLE, 1 - source);

stop:
  atomic {
    server[0].connection[_pid] = 0; server[1].connection[_pid] = 0;
    server[source].tracking[_pid] = false;
    do :: reports[_pid] ? _ :: empty(reports[_pid]) -> break od;
    seen = 0; source = 0; held = false; missing = false
  }
}

inline read_and_write(s) {
  assert(server[s].has_key == expected);        /* nothing is lost, stale or brought back */
  expected = !expected;
  server[s].has_key = expected;
  for (i : 0 .. RUNS - 1) {
    if :: server[s].tracking[i] && len(reports[i]) == 0 -> reports[i] ! KEY :: else fi
  };
  i = 0
}

/* A member's operations, each routed by a state that may be long outdated when it arrives. */
active [OPERATIONS] proctype Operation() {
  byte seen, i;
  bit s;
  bool missing;

stop:
  atomic { server[s].connection[_pid] = 0; step != SWITCH -> seen = epoch; s = owner };
  connect(s);
  do :: on(s, read_and_write(s)) :: goto stop od
}

/* What else may happen at any moment, and what must hold at every one. */
active proctype World() {
  do
  :: atomic { step == SWITCH -> epoch++; step = COPY }  /* a member loses patience */
  :: assert(server[owner].has_key == expected && (step != STABLE || !server[1 - owner].has_key))
  od
}
