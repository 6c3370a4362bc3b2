// Prints the event-loop delay of a worker while its embedded consumer makes a cold pull.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { createConsumer } = require('../../dist/index.cjs');

const [url, dir] = process.argv.slice(2);
const histogram = monitorEventLoopDelay({ resolution: 1 });
const consumer = createConsumer({ url, dir });
histogram.enable();
setTimeout(async () => {
  await consumer.start();
  histogram.disable();
  await consumer.stop();
  console.log(JSON.stringify({ p99Ms: histogram.percentile(99) / 1e6, maxMs: histogram.max / 1e6 }));
}, 5);
