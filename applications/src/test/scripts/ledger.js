// A script's side of Script.java.
const { setTimeout: pause } = require('node:timers/promises');

let open = true;
let owed = 0;
process.stdin.on('end', () => { open = false; }).resume();

exports.url = process.env.REDIS_URL;
exports.sent = item => { owed++; console.log(`sent ${item}`); };
exports.got = item => { owed--; console.log(`got ${item}`); };

/** Calls step with 0, 1, 2 and so on while the test wants more, and returns how often. */
exports.repeat = async step => {
  let count = 0;
  while (open) {
    await step(count++);
    await pause(2);
  }
  return count;
};

/** Waits, for half a minute at most, until no more than this many items are on their way. */
exports.settle = async (allowed = 0) => {
  for (let waits = 0; waits < 3000 && owed > allowed; waits++) await pause(10);
};
