// How many requests each action makes on a small dataset, apart from those that move packs.
import { BUCKET } from '../services/provision';
import { scratch, withServer } from './harness';
import { measure } from './measure';
import { table } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

/** So that each publish also collects a version, as it does in a steady state. */
const STEADY = ['--keep', '2', '--grace', '0s'];

export async function requestCounts() {
  const source = work.writeSourceFiles(scratch('counted'), 500);
  const [url, shared] = ['packed', 'shared'].map((name) => `s3://${BUCKET}/${name}`);
  const rows = [];
  await withServer(async (proxy) => {
    const run = async (...words) => JSON.parse((await measure([...SNAPSET, ...words, '--json'])).stdout);
    const count = async (action, ...words) => {
      proxy.takeCounts();
      await measure([...SNAPSET, ...words]);
      const isForPack = ({ url }) => url.includes('/packs/');
      const others = proxy.requests.filter((request) => !isForPack(request));
      const reads = others.filter(({ method }) => method === 'GET').length;
      rows.push([action, others.length, reads, proxy.requests.length - others.length]);
    };
    const publishChange = (to, ...flags) => {
      work.changeOnePercent(source);
      return ['publish', source, to, ...STEADY, ...flags];
    };
    await count('A first publish', ...publishChange(url));
    for (const _step of [1, 2]) await run(...publishChange(url));
    await count('A cold pull', 'pull', url, scratch('counted-worker'));
    await count('A publish', ...publishChange(url));
    await count('An update', 'pull', url, scratch('counted-worker'));
    await count('A publish of the same files', 'publish', source, url);
    await count('The same, with --due-every', 'publish', source, url, '--due-every', '1d');
    await count('A rollback', 'rollback', url);
    await count('A tag', 'tag', url, 'latest', 'kept');
    await count('A cat --range', 'cat', url, work.filesUnder(source)[0], '--range', '0-0');
    const { draft } = await run('draft', 'begin', url);
    work.changeOnePercent(source);
    const { receipt } = await run('draft', 'add', source, url, '--draft', draft, '--part', '0');
    await count("A draft's commit, of one part", 'draft', 'commit', url, '--draft', draft, '--receipt', receipt);
    for (const _step of [1, 2, 3]) await run(...publishChange(shared, '--layout', 'shared'));
    await count('A publish in the shared layout', ...publishChange(shared));
  });
  return table(['Action', 'Requests', 'Of which reads and listings', 'And for packs'], rows);
}
