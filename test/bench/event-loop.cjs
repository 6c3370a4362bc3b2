// Prints the event-loop delay of a worker while its embedded consumer makes a cold pull. That of an idle process beside
// it shows how much is the machine's own doing.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { monitorEventLoopDelay } = require('node:perf_hooks');

const [url, dir] = process.argv.slice(2);
const histogram = monitorEventLoopDelay({ resolution: 1 });
const delays = () => [histogram.percentile(99) / 1e6, histogram.max / 1e6];

async function work() {
  const consumer = require('../../dist/index.cjs').createConsumer({ url, dir });
  const idle = fork(__filename);
  await once(idle, 'message');
  histogram.enable();
  await new Promise((resolve) => setTimeout(resolve, 5));
  await consumer.start();
  const [p99Ms, maxMs] = delays();
  idle.send('stop');
  const [[idleP99Ms, idleMaxMs]] = await once(idle, 'message');
  await consumer.stop();
  console.log(JSON.stringify({ p99Ms, maxMs, idleP99Ms, idleMaxMs }));
}

function standBy() {
  histogram.enable();
  process.send('ready');
  process.once('message', () => process.send(delays()));
}

if (url) void work();
else standBy();
