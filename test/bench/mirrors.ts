// What a mirror costs: the first time, after a small update, and when it is up to date.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { startNginx } from '../services/nginx';
import { BUCKET } from '../services/provision';
import { startProxy } from '../services/proxy';
import { remove, SMALL_HEADS, samples, scratch, tools, withServer } from './harness';
import { measure } from './measure';
import { bytes, secs, spread, table, verdicts } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const LAYOUTS = ['packed', 'shared', 'delta', 'files'];

const snapset = (...words) => measure([...SNAPSET, ...words]);

export async function firstMirror(rounds, shrink) {
  const source = work.writeRandomFile(scratch('source'), work.GIB / shrink);
  const size = work.bytesUnder(source);
  const path = `${BUCKET}/origin`;
  await withServer(async (origin) => {
    await snapset('publish', source, `s3://${path}`);
    remove(source);
    await withServer(async (destination) => {
      const commands = {
        snapset: (remote) => [
          ...SNAPSET,
          'mirror',
          `s3://${path}`,
          `s3://${remote}`,
          '--from-endpoint-url',
          origin.url,
        ],
        rclone: (remote) =>
          tools.rclone.publish({
            source: `:s3,endpoint='${origin.url}':${path}`,
            endpoint: destination.url,
            remote,
            large: true,
          }),
      };
      for (const round of rounds) {
        // By turns, so that neither always meets the emptier server.
        for (const tool of round % 2 === 0 ? ['snapset', 'rclone'] : ['rclone', 'snapset']) {
          const remote = `${BUCKET}/${tool}-${round}`;
          takeCounts(origin, destination);
          const run = await measure(commands[tool](remote));
          samples.add(`first mirror ${tool}`, { ...run, ...takeCounts(origin, destination) });
          if (round === 0) await snapset('verify', `s3://${remote}`, '-q', '--endpoint-url', destination.target);
        }
      }
    });
  });
  const m = samples.medians();
  const rows = ['snapset', 'rclone'].map((tool) => {
    const name = `first mirror ${tool}`;
    const times = ['seconds', 'userSeconds'].map((key) => spread(samples.values(name, key)));
    return [tool, ...times, `${Math.round(m[name].peakMiB)} MiB`, m[name].requests, bytes(m[name].wire)];
  });
  const head = [`A first mirror of ${bytes(size)}`, 'Seconds', 'User CPU seconds', 'Memory', 'Requests', 'On the wire'];
  const ratio = m['first mirror snapset'].seconds / m['first mirror rclone'].seconds;
  const target = ['A first mirror: at most 1.3x the time of rclone sync', `${ratio.toFixed(2)}x`, ratio <= 1.3];
  return `${table(head, rows)}\n\n${verdicts([target])}`;
}

/** The requests to both servers, and their bytes in both directions, since the last call. */
function takeCounts(origin, destination) {
  const from = origin.takeCounts();
  const to = destination.takeCounts();
  return { requests: from.requests + to.requests, wire: from.up + from.down + to.up + to.down };
}

/**
 * The set is eight large files and a small one, which changes. The origin is a directory behind nginx, because two Cephs
 * with every layout would not fit in memory.
 */
export async function smallUpdate(shrink) {
  const source = scratch('source');
  for (let part = 0; part < 8; part++)
    work.writeRandomFile(source, work.GIB / 4 / shrink, { name: `part-${part}.bin`, seed: part });
  const size = work.bytesUnder(source);
  const server = await startNginx(scratch('origin'));
  const origin = await startProxy(server.url, { latencyMs: 25 });
  try {
    const mirrorEach = async (destination) => {
      for (const layout of LAYOUTS) await mirrorOneUpdate(source, layout, origin, destination);
    };
    await withServer(mirrorEach, { gateway: SMALL_HEADS });
  } finally {
    await origin.stop();
    await server.stop();
    remove(source, scratch('cache'));
  }
  const m = samples.medians();
  return verdicts(
    LAYOUTS.map((layout) => {
      const { wire, requests, seconds } = m[`mirror update ${layout}`];
      const share = (100 * wire) / size;
      return [
        `Mirroring a small update of ${bytes(size)}, ${layout} layout: under 1% on the wire`,
        `${share.toFixed(3)}% (${bytes(wire)}, ${requests} requests, ${secs(seconds)})`,
        share < 1,
      ];
    }),
  );
}

async function mirrorOneUpdate(source, layout, origin, destination) {
  const folder = scratch('origin', layout);
  const mirror = `s3://${BUCKET}/${layout}`;
  const publish = () => {
    fs.writeFileSync(`${source}/config.json`, randomBytes(2000).toString('hex'));
    return snapset('publish', source, folder, '--layout', layout);
  };
  // What is not measured goes around the proxies, to save time.
  const direct = ['--endpoint-url', destination.target];
  await publish();
  await snapset('mirror', `${origin.target}/${layout}`, mirror, ...direct);
  await publish();
  takeCounts(origin, destination);
  const run = await snapset('mirror', `${origin.url}/${layout}`, mirror, '--json');
  samples.add(`mirror update ${layout}`, { ...run, ...takeCounts(origin, destination) });
  if (JSON.parse(run.stdout).versions.length !== 1) throw new Error(`${layout}: the update was not mirrored`);
  await snapset('verify', mirror, '-q', ...direct);
  remove(folder);
}

/** Both datasets are behind one proxy, which so counts the requests to the origin and to the mirror together. */
export async function upToDate() {
  const source = scratch('source');
  const from = `s3://${BUCKET}/origin`;
  const to = `s3://${BUCKET}/mirror`;
  await withServer(async (proxy) => {
    for (let version = 0; version < 3; version++) {
      work.writeRandomFile(source, 4 * work.MIB, { name: `part-${version}.bin`, seed: version });
      await snapset('publish', source, from);
      await snapset('tag', from, 'latest', `tag-${version}`);
    }
    await snapset('mirror', from, to);
    proxy.takeCounts();
    const run = await snapset('mirror', from, to, '--json');
    if (JSON.parse(run.stdout).changed) throw new Error('The mirror was not up to date');
    samples.add('mirror up to date', { ...run, ...proxy.takeCounts() });
  });
  remove(source);
  const { requests } = samples.medians()['mirror up to date'];
  return verdicts([['A mirror that is up to date: at most 10 requests', requests, requests <= 10]]);
}
