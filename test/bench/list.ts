// `list` over many datasets, with and without reporting workers.
import { createMemoryStore, forEachParallel } from '@snapset/core';
import { publish } from '@snapset/snapset';
import { connect } from '../../packages/snapset/src/connect';
import { BUCKET } from '../services/provision';
import { withServer } from './harness';
import { measure, median } from './measure';
import { secs, spread, table } from './report';
import { SNAPSET } from './tools';

const DATASETS = 500;
const WORKERS_EACH = 4;
const ROOT = `s3://${BUCKET}/many`;
const names = Array.from({ length: DATASETS }, (_, n) => `team-${n % 20}/dataset-${n}`);

/** Publishing each one would take minutes, so one dataset's objects are written 500 times. */
async function sampleDataset() {
  const store = createMemoryStore();
  let version: string;
  for (const content of ['1', '2', '3'])
    ({ version } = await publish([{ path: 'n', content }], store, { owner: 'a team', dueEvery: '1d' }));
  const { objects } = await store.list('', {});
  const oneOfEachFolder = new Map(objects.map(({ key }) => [key.split('/')[0], key])).values();
  const read = async (key) => [key, (await store.get(key, {})).body[0]];
  return { version, objects: await Promise.all([...oneOfEachFolder].map(read)) };
}

async function putInEach(proxy, objects) {
  const [connection] = connect(ROOT, { endpointUrl: proxy.target });
  await forEachParallel(names, { concurrency: 8 }, async (name) => {
    for (const [key, body] of objects) await connection.dataset.objects.put(`${name}/${key}`, body, {});
  });
  connection.close();
}

async function timeListing(proxy, rounds, workers) {
  const runs = [];
  for (const _round of rounds) {
    proxy.takeCounts();
    const run = await measure([...SNAPSET, 'list', ROOT, '--json']);
    const whole = JSON.parse(run.stdout).datasets.filter((dataset) => dataset.workers?.current === workers);
    if (whole.length !== DATASETS) throw new Error(`Only ${whole.length} datasets were listed whole`);
    runs.push({ ...run, ...proxy.takeCounts() });
  }
  const middle = (key) => median(runs.map((run) => run[key]));
  const seconds = spread(runs.map((run) => run.seconds));
  return [workers, seconds, secs(middle('userSeconds')), middle('requests'), `${Math.round(middle('peakMiB'))} MiB`];
}

export async function listManyDatasets(rounds) {
  const { version, objects } = await sampleDataset();
  const reports = Array.from({ length: WORKERS_EACH }, (_, n) => {
    const report = { format: 1, name: `w${n}`, channel: 'latest', version, heartbeatMs: 3_600_000, at: new Date() };
    return [`consumers/w${n}.json`, Buffer.from(JSON.stringify(report))];
  });
  const rows = [];
  await withServer(async (proxy) => {
    await putInEach(proxy, objects);
    rows.push(await timeListing(proxy, rounds, 0));
    await putInEach(proxy, reports);
    rows.push(await timeListing(proxy, rounds, WORKERS_EACH));
  });
  return table([`Workers on each of ${DATASETS} datasets`, 'Seconds', 'User CPU', 'Requests', 'Memory'], rows);
}
