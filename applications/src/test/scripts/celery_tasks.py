"""Redis is both the broker and the store of results, for a worker with two processes."""

import subprocess
import sys
from collections import deque

from celery import Celery

from ledger import URL, got, rounds, sent

app = Celery("celery_tasks", broker=URL, backend=URL)


@app.task(name="perform")
def perform(n):
    got(f"task {n}")
    return f"result {n}"


if __name__ == "__main__":
    # Python's warnings are off, since one is about running as root, as CI does.
    command = "-B -W ignore -m celery --quiet --app celery_tasks worker --concurrency 2".split()
    worker = subprocess.Popen([sys.executable, *command], stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    try:
        pending = deque()
        for n in rounds():
            sent(f"task {n}")
            sent(f"result {n}")
            pending.append(perform.delay(n))
            if len(pending) > 4:
                got(pending.popleft().get(timeout=60))
        while pending:
            got(pending.popleft().get(timeout=60))
        assert app.control.ping(limit=1, timeout=30), "the worker does not answer remote control"
    finally:
        worker.terminate()
        log = worker.communicate()[1]
        sys.stderr.write(log.replace("worker: Warm shutdown (MainProcess)", "").strip())
