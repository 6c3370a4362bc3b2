// What cold workers cost the origin, when they share a cache that follows the manual's recipe.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { startNginx, startNginxCache } from '../services/nginx';
import { startProxy } from '../services/proxy';
import { assertSame, remove, samples, scratch } from './harness';
import { measure } from './measure';
import { bytes, secs, verdicts } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const WORKERS = 20;
const SET_BYTES = 256 * work.MIB;

export async function coldWorkersViaCache(shrink) {
  const source = work.writeRandomFile(scratch('source'), SET_BYTES / shrink);
  const size = work.bytesUnder(source);
  const digest = work.digestOf(source);
  await measure([...SNAPSET, 'publish', source, scratch('origin', 'set')]);
  const folders = Array.from({ length: WORKERS }, (_, worker) => scratch('pulled', `${worker}`));
  const server = await startNginx(scratch('origin'));
  const origin = await startProxy(server.url, { latencyMs: 25 });
  const cache = await startNginxCache(origin.url);
  try {
    const started = performance.now();
    const pulls = await Promise.all(folders.map((folder) => pull(`${origin.url}/set`, folder, `${cache.url}/set`)));
    const seconds = (performance.now() - started) / 1000;
    const gaveUp = pulls.filter(({ sources }) => sources.some(({ failures }) => failures > 0)).length;
    samples.add('via', { seconds, gaveUp, ...origin.takeCounts() });
  } finally {
    for (const each of [cache, origin, server]) await each.stop();
  }
  for (const folder of folders) assertSame(`${folder}/current`, digest, 'via');
  remove(source, scratch('origin'), scratch('pulled'));
  const { down, seconds, gaveUp } = samples.medians().via;
  const copies = down / size;
  return verdicts([
    [
      `${WORKERS} cold workers with --via and nginx: at most 1.1 copies from the origin`,
      `${copies.toFixed(3)} copies of ${bytes(size)}, in ${secs(seconds)}; ${gaveUp} workers gave up on the cache`,
      copies <= 1.1,
    ],
  ]);
}

/** `measure` would flush the disk before each start, and the workers have to start together. */
async function pull(url, folder, via) {
  const [node, cli] = SNAPSET;
  const { stdout } = await promisify(execFile)(node, [cli, 'pull', url, folder, '--via', via, '--json']);
  return JSON.parse(stdout);
}
