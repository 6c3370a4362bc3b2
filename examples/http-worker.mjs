// An HTTP service that swaps its lookup table under load. No request fails, and none sees two versions.
// Usage: node examples/http-worker.mjs <url> <dir> [port]
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createConsumer } from 'snapset';

const [url, dir, port = '8080'] = process.argv.slice(2);

const consumer = createConsumer({
  url,
  dir,
  // A version that keeps killing this process, as by exhausting its memory in `load`, is given up for the one before.
  probation: '5m',
  async load(snapshot) {
    const rows = (await readFile(snapshot.path('prices.csv'), 'utf8')).trim().split('\n');
    return new Map(rows.map((row) => row.split(',')));
  },
});
consumer.on('error', ({ error }) => console.error(`${error.message}. ${error.hint}`));
await consumer.start();

const server = createServer(async (request, response) => {
  // The table and the files belong to one version for as long as this call runs, whatever is published meanwhile.
  const answer = await consumer.use(async (prices, snapshot) => {
    const { rate } = JSON.parse(await readFile(snapshot.path('meta.json'), 'utf8'));
    const price = prices.get(request.url.slice(1));
    return price && { price: Number(price), rate, version: snapshot.version };
  });
  response.writeHead(answer ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(answer ?? null));
});
server.listen(Number(port), '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(() => consumer.stop()));
