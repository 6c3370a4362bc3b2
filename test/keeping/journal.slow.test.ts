import fs from 'node:fs';
import { Journal } from '../../packages/core/src/local/journal';
import { tempDir } from '../support/cleanup';

test("a worker's journal is bounded, keeps 10,000 switches, and survives half a line", () => {
  const dir = tempDir();
  const journal = new Journal(`${dir}/journal`);
  const record = (n) => {
    const version = { id: n.toString(16).padStart(64, '0'), by: 'someone@somewhere', message: 'm'.repeat(2000) };
    journal.record({ version, channel: 'latest' }, n, { isFirst: n === 0 });
  };
  for (let n = 0; n < 35_000; n++) record(n);
  fs.appendFileSync(`${dir}/journal`, '{"at":');
  record(35_000);
  const kept = journal.read().map(({ version }) => Number.parseInt(version, 16));
  expect(kept.slice(-10_000)).toEqual(Array.from({ length: 10_000 }, (_, at) => 25_001 + at));
  expect(kept[0]).toBeGreaterThan(0);
});
