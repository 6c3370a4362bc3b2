// A batch job that builds a lookup table and publishes it, unless it looks wrong.
// Usage: node examples/producer.mjs <url> [rate]
import { publish } from 'snapset';

const [url, rate = '1'] = process.argv.slice(2);
const ROWS = 10_000;

// A generator: the table is never held whole in memory.
async function* prices() {
  for (let item = 0; item < ROWS; item++) yield `${item},${item * Number(rate)}\n`;
}

const files = [
  { path: 'prices.csv', content: prices() },
  { path: 'meta.json', content: JSON.stringify({ rate: Number(rate), rows: ROWS }) },
];

try {
  const { version, changed } = await publish(files, url, {
    message: `prices at rate ${rate}`,
    maxShrink: '50%',
    async validate({ candidate }) {
      const meta = JSON.parse(await candidate.readFile('meta.json'));
      if (!(meta.rate > 0)) throw new Error(`the rate ${rate} is not positive`);
    },
  });
  console.log(changed ? `published ${version}` : 'nothing changed');
} catch (error) {
  console.error(`${error.message}. ${error.hint}`);
  process.exitCode = 1;
}
