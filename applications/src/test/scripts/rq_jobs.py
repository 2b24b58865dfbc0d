"""A worker takes jobs from two queues, and their results are read back."""

import multiprocessing
from collections import deque

from redis import Redis
from rq import Queue, Worker

from ledger import URL, got, rounds, sent, wait_until

QUEUES = ["high", "low"]


def perform(n):
    got(f"job {n}")
    return f"result {n}"


def work():
    Worker(QUEUES, connection=Redis.from_url(URL)).work(logging_level="WARNING")


def collect(job):
    wait_until(lambda: job.is_finished)
    got(job.result)


if __name__ == "__main__":
    worker = multiprocessing.Process(target=work, daemon=True)
    worker.start()
    connection = Redis.from_url(URL)
    pending = deque()
    for n in rounds():
        sent(f"job {n}")
        sent(f"result {n}")
        pending.append(Queue(QUEUES[n % 2], connection=connection).enqueue("rq_jobs.perform", n))
        if len(pending) > 4:
            collect(pending.popleft())
    while pending:
        collect(pending.popleft())
    worker.terminate()
    worker.join()
