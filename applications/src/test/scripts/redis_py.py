"""pipeline(), which is a MULTI over any keys, and two threads that contend in transaction()."""

from concurrent.futures import ThreadPoolExecutor

import redis

from ledger import URL, got, rounds, sent

client = redis.Redis.from_url(URL, decode_responses=True)


def draw_ticket(pipe):
    ticket = int(pipe.get("counter") or 0)
    pipe.multi()
    pipe.set("counter", ticket + 1)
    return ticket


with ThreadPoolExecutor() as threads:
    for n in rounds():
        draws = [threads.submit(client.transaction, draw_ticket, "counter", value_from_callable=True) for _ in "ab"]
        replies = client.pipeline().rpush(f"log:{n % 20}", f"entry {n}").incr(f"a:{n}").incr(f"b:{n}", 2).execute()
        assert replies == [n // 20 + 1, 1, 2], replies
        sent(f"entry {n}")
        for i, draw in enumerate(draws):
            sent(f"ticket {2 * n + i}")
            got(f"ticket {draw.result()}")

for log in client.scan_iter("log:*"):
    for entry in client.lrange(log, 0, -1):
        got(entry)
