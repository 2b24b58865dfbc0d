// Adds jobs to BullMQ queues through one port and works them off through another. It says when it
// is ready, and on a line of input it stops adding, drains the queues and prints what it counted.
const { Queue, Worker } = require('bullmq');
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');

const QUEUES = 12;
const BACKLOG = 100;
const MOST_ROUNDS = 100000;

const [producers, consumers] = process.argv.slice(2).map((port) => ({
  connection: { host: '127.0.0.1', port: Number(port) },
}));
const completed = new Set();
const errors = [];
let [added, repeated, damaged] = [0, 0, 0];
let stopping = false;

async function add(queue) {
  const id = `job-${added++}`;
  await queue.add('work', { id }, { jobId: id });
}

async function work(job) {
  damaged += job.data.id === job.id ? 0 : 1;
  await sleep(20);
}

function count(job) {
  repeated += completed.has(job.id) ? 1 : 0;
  completed.add(job.id);
}

// Every other queue has a backlog. The workers of the rest are mostly blocked, waiting for a job.
async function open(index) {
  const name = `{queue${index}}`;
  const queue = new Queue(name, producers).on('error', (error) => errors.push(error));
  for (let i = 0; i < (index % 2) * BACKLOG; i++) await add(queue);
  const worker = new Worker(name, work, consumers);
  await worker.on('completed', count).on('error', (error) => errors.push(error)).waitUntilReady();
  return queue;
}

async function feed(queue, pause) {
  for (let round = 0; round < MOST_ROUNDS && !stopping; round++) {
    await add(queue);
    await sleep(pause);
  }
}

async function main() {
  const queues = await Promise.all(Array.from({ length: QUEUES }, (_, index) => open(index)));
  const running = queues.map((queue, index) =>
    feed(queue, index % 2 ? 40 : 150).catch((error) => errors.push(error)));
  console.log('ready');
  process.stdin.on('end', () => process.exit(1));
  await once(process.stdin, 'data');
  stopping = true;
  await Promise.all(running);
  for (let waits = 0; waits < 1200 && completed.size < added; waits++) await sleep(100);
  console.log(
    `added ${added}, completed ${completed.size}, repeated ${repeated}, damaged ${damaged},`,
    `errors ${errors.length}`, ...errors.slice(0, 1).map((error) => error.message));
  process.exit(0);
}

main().catch((error) => {
  console.log(error.message);
  process.exit(1);
});
