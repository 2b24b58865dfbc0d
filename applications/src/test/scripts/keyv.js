// Entries are set and deleted singly and in batches, then listed and cleared.
const assert = require('node:assert');
const { createKeyv } = require('@keyv/redis');
const { url, sent, got, repeat } = require('./ledger');

(async () => {
  const keyv = createKeyv(url, { namespace: 'cache' });
  keyv.on('error', console.error);

  await repeat(async n => {
    await keyv.set(`kept${n}`, `entry ${n}`);
    sent(`entry ${n}`);
    const keys = ['a', 'b', 'c', 'd'].map(letter => letter + n);
    await keyv.setMany(keys.map(key => ({ key, value: key })));
    assert.deepEqual(await keyv.getMany(keys), keys);
    await keyv.deleteMany(keys);
  });
  for await (const [, value] of keyv.iterator()) got(value);
  await keyv.clear();
  for await (const [key] of keyv.iterator()) assert.fail(`${key} was not cleared`);
  await keyv.disconnect();
})();
