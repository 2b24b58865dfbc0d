const { createClient } = require('redis');
const { url } = require('./ledger');

(async () => {
  const clients = await Promise.all([1, 2, 3].map(() => createClient({ url }).connect()));
  const [main, blocked, subscriber] = clients;
  await require('./client')({
    set: (key, value) => main.set(key, value),
    mget: keys => main.mGet(keys),
    push: (key, item) => main.rPush(key, item),
    list: key => main.lRange(key, 0, -1),
    pushAndCount: (key, item, counter) => main.multi().rPush(key, item).incr(counter).exec(),
    pop: async key => (await blocked.blPop(key, 0)).element,
    subscribe: (channel, listener) => subscriber.subscribe(channel, listener),
    publish: (channel, message) => main.publish(channel, message),
  });
  await Promise.all(clients.map(client => client.close()));
})();
