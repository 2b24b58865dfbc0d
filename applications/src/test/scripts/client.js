// The same work for each general client: keys, transactions, a blocking queue and pub/sub.
const { sent, got, repeat, settle } = require('./ledger');

const USERS = 20;

module.exports = async redis => {
  await redis.subscribe('news', got);
  const popping = (async () => {
    for (let item; (item = await redis.pop('queue')) !== 'end';) if (item) got(item);
  })();

  const rounds = await repeat(async n => {
    ['key', 'entry', 'job', 'message'].forEach(kind => sent(`${kind} ${n}`));
    const user = `{user${n % USERS}}`;
    await redis.set(`key:${n}`, `key ${n}`);
    const [length, count] = await redis.pushAndCount(`${user}:log`, `entry ${n}`, `${user}:count`);
    if (length !== count) throw new Error(`${user} has ${length} entries, but counts ${count}`);
    await redis.push('queue', `job ${n}`);
    await redis.publish('news', `message ${n}`);
  });

  await redis.push('queue', 'end');
  await popping;
  (await redis.mget(Array.from({ length: rounds }, (_, n) => `key:${n}`))).forEach(got);
  for (let user = 0; user < USERS; user++) (await redis.list(`{user${user}}:log`)).forEach(got);
  await settle();
};
