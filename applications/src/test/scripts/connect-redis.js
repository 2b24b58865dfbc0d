// Sessions are saved, touched and destroyed, then listed and cleared.
const assert = require('node:assert');
const { createClient } = require('redis');
const { url, sent, got, repeat } = require('./ledger');

(async () => {
  // It is an ES module, and import does not look in NODE_PATH by itself.
  const home = `${process.env.NODE_PATH}/connect-redis`;
  const { RedisStore } = await import(`${home}/${require(`${home}/package.json`).exports['.'].import}`);
  const client = await createClient({ url }).connect();
  const store = new RedisStore({ client });

  await repeat(async n => {
    await store.set(`id${n}`, { cookie: {}, visit: `visit ${n}` });
    await store.touch(`id${n}`, await store.get(`id${n}`));
    if (n % 3 === 0) await store.destroy(`id${n}`);
    else sent(`visit ${n}`);
  });
  (await store.all()).forEach(session => got(session.visit));
  await store.clear();
  assert.equal(await store.length(), 0);
  await client.close();
})();
