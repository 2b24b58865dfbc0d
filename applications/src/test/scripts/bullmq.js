// Plain and delayed jobs, whose data, results and events must all arrive.
const { Queue, QueueEvents, Worker } = require('bullmq');
const { url, sent, got, repeat, settle } = require('./ledger');

(async () => {
  const options = { connection: { url } };
  const queue = new Queue('mail', options);
  const events = new QueueEvents('mail', { ...options, lastEventId: '0' });
  const worker = new Worker('mail', async ({ data }) => {
    got(`job ${data.n}`);
    return `result ${data.n}`;
  }, options);
  events.on('completed', ({ returnvalue }) => got(returnvalue));
  const parts = [queue, events, worker];
  parts.forEach(part => part.on('error', console.error));

  await repeat(async n => {
    sent(`job ${n}`);
    sent(`result ${n}`);
    await queue.add('send', { n }, { delay: n % 5 === 0 ? 20 : 0 });
    await settle(40);
  });
  await settle();
  await Promise.all(parts.map(part => part.close()));
})();
