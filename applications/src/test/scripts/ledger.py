"""A script's side of Script.java."""

import itertools
import os
import select
import sys
import time

URL = os.environ["REDIS_URL"]


def sent(item):
    _say(f"sent {item}")


def got(item):
    _say(f"got {item}")


def rounds():
    """Yields 0, 1, 2 and so on while the test wants more."""
    return itertools.takewhile(lambda _: not select.select([sys.stdin], [], [], 0.002)[0], itertools.count())


def wait_until(condition):
    """Waits for half a minute at most."""
    deadline = time.monotonic() + 30
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("gave up waiting")
        time.sleep(0.01)


def _say(line):
    # One write, since workers in other processes share the pipe.
    os.write(1, f"{line}\n".encode())
