// One server broadcasts to a browser that is connected to another.
const assert = require('node:assert');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { createAdapter } = require('@socket.io/redis-adapter');
const { createClient } = require('redis');
const { Server } = require('socket.io');
const { io } = require('socket.io-client');
const { url, sent, got, repeat, settle } = require('./ledger');

async function serve() {
  const clients = await Promise.all([1, 2].map(() => createClient({ url }).connect()));
  const http = createServer().listen(0, '127.0.0.1');
  const server = new Server(http, { adapter: createAdapter(...clients) });
  await once(http, 'listening');
  // Answered only after the adapter's subscriptions, which it does not wait for.
  await clients[1].ping();
  const stop = async () => {
    await server.close();
    await Promise.all(clients.map(client => client.close()));
  };
  return { server, port: http.address().port, stop };
}

(async () => {
  const [near, far] = [await serve(), await serve()];
  const browser = io(`http://127.0.0.1:${near.port}`).on('news', got);
  await once(browser, 'connect');

  await repeat(async n => {
    sent(`message ${n}`);
    far.server.emit('news', `message ${n}`);
    // This counts the servers with PUBSUB NUMSUB, and waits for an answer from each.
    assert.deepEqual((await far.server.fetchSockets()).map(socket => socket.id), [browser.id]);
  });
  await settle();
  browser.close();
  await Promise.all([near.stop(), far.stop()]);
})();
