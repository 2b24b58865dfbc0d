const { Batch, GlideClient, GlideClientConfiguration } = require('@valkey/valkey-glide');
const { url } = require('./ledger');

const { hostname, port } = new URL(url);
const clients = [];

async function connect(settings) {
  clients.push(await GlideClient.createClient({
    addresses: [{ host: hostname, port: Number(port) }],
    // The default of 250 ms would make this a test of how busy the machine is.
    requestTimeout: 30_000,
    ...settings,
  }));
  return clients.at(-1);
}

(async () => {
  const [main, blocked] = [await connect(), await connect()];
  await require('./client')({
    set: (key, value) => main.set(key, value),
    mget: keys => main.mget(keys),
    push: (key, item) => main.rpush(key, [item]),
    list: key => main.lrange(key, 0, -1),
    pushAndCount: (key, item, counter) => main.exec(new Batch(true).rpush(key, [item]).incr(counter), true),
    pop: async key => (await blocked.blpop([key], 0))[1],
    subscribe: (channel, listener) => connect({
      pubsubSubscriptions: {
        channelsAndPatterns: { [GlideClientConfiguration.PubSubChannelModes.Exact]: new Set([channel]) },
        callback: ({ message }) => listener(message),
      },
    }),
    publish: (channel, message) => main.publish(message, channel),
  });
  clients.forEach(client => client.close());
})();
