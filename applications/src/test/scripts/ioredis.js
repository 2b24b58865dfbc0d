const Redis = require('ioredis');
const { url } = require('./ledger');

(async () => {
  // It would reconnect without a word, and send again what was unanswered.
  const clients = [1, 2, 3].map(() => new Redis(url).on('reconnecting', () => console.error('reconnecting')));
  const [main, blocked, subscriber] = clients;
  await require('./client')({
    set: (key, value) => main.set(key, value),
    mget: keys => main.mget(keys),
    push: (key, item) => main.rpush(key, item),
    list: key => main.lrange(key, 0, -1),
    pushAndCount: async (key, item, counter) =>
      (await main.multi().rpush(key, item).incr(counter).exec()).map(([, reply]) => reply),
    pop: async key => (await blocked.blpop(key, 0))[1],
    subscribe: (channel, listener) => subscriber.on('message', (_, message) => listener(message)).subscribe(channel),
    publish: (channel, message) => main.publish(channel, message),
  });
  await Promise.all(clients.map(client => client.quit()));
})();
