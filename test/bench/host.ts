// One host with many processes and many datasets.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { publish } from '@snapset/snapset';
import { installWheel } from '../python/wheel';
import { BUCKET } from '../services/provision';
import { assertSame, remove, scratch, withServer } from './harness';
import { measure } from './measure';
import { secs, verdicts } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const SIZE = 256 * work.MIB;
const mib = (value) => `${Math.round(value)} MiB`;
const smallUrl = (n) => `s3://${BUCKET}/small-${n}`;

export async function host() {
  execFileSync(process.execPath, ['scripts/build-wheel.mjs'], { stdio: ['ignore', 2, 2] });
  const python = `${installWheel(scratch('python'))}/python`;
  const targets = [];
  await withServer(async (proxy) => {
    targets.push(...(await sharedFolder(proxy)));
    for (let first = 0; first < 300; first += 30) {
      const numbers = Array.from({ length: 30 }, (_, n) => first + n);
      await Promise.all(numbers.map((n) => publish([{ path: 'model', content: `${n}`.repeat(1000) }], smallUrl(n))));
    }
    targets.push(...(await byConfig()), ...(await fromPython(proxy, python)), await afterLargeUpdate());
  });
  return verdicts(targets);
}

function start([command, ...args]) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const [ended, startedAt] = [once(child, 'close'), performance.now()];
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    child,
    ended,
    seconds: () => (performance.now() - startedAt) / 1000,
    async next(word = '') {
      for (let line = await lines.next(); !line.done; line = await lines.next())
        if (line.value.includes(word)) return line.value;
      throw new Error(`${args.join(' ')} never said ${word}`);
    },
    stop: () => child.kill() && ended,
  };
}

/** The memory of a process and of all its descendants, with each shared page divided among its users. */
function pssMiB(pid) {
  const own = Number(/^Pss: +(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
  const children = fs
    .readdirSync(`/proc/${pid}/task`)
    .flatMap((task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? []);
  return children.reduce((sum, child) => sum + pssMiB(child), own);
}

function cpuSeconds(pid) {
  const [user, system] = fs
    .readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13)
    .map(Number);
  return (user + system) / 100;
}

async function sharedFolder(proxy) {
  const [url, dir] = [`s3://${BUCKET}/shared`, scratch('shared')];
  const targets = [];
  for (const [seed, name] of ['cold', 'on an update', 'with the downloader killed halfway'].entries()) {
    const source = work.writeRandomFile(scratch('source'), SIZE, { seed });
    await measure([...SNAPSET, 'publish', source, url]);
    proxy.takeCounts();
    const pull = () => start([...SNAPSET, 'pull', url, dir, '-q']);
    const downloader = pull();
    const isKilled = name.includes('killed');
    while (isKilled && !proxy.requests.some((request) => request.url.includes('/packs/'))) await delay(5);
    const others = Array.from({ length: 7 }, pull);
    let down = 0;
    for (; isKilled && down < SIZE / 2; await delay(5)) down += proxy.takeCounts().down;
    if (isKilled) downloader.child.kill('SIGKILL');
    await Promise.all([downloader, ...others].map(({ ended }) => ended));
    assertSame(`${dir}/current`, work.digestOf(source), name);
    const [copies, most] = [(down + proxy.takeCounts().down) / SIZE, isKilled ? 1.3 : 1.05];
    targets.push([`Eight processes on one folder, ${name}: at most ${most} copies`, copies.toFixed(3), copies <= most]);
  }
  remove(dir, scratch('source'));
  return targets;
}

async function byConfig() {
  const targets = [];
  for (const count of [30, 300]) {
    const datasets = Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n}`, { url: smallUrl(n) }]));
    fs.writeFileSync(scratch('config'), JSON.stringify({ root: scratch(`root-${count}`), datasets }));
    const watch = start([...SNAPSET, 'watch', '--config', scratch('config')]);
    for (let ready = 0; ready < count; ready++) await watch.next('Switched');
    const [seconds, { pid }] = [watch.seconds(), watch.child];
    if (count === 30) targets.push(...readyTargets('by --config', seconds, pssMiB(pid)));
    else {
      const [memoryAtFirst] = [pssMiB(pid), await delay(10_000)];
      const before = cpuSeconds(pid);
      await delay(30_000);
      const [share, memory] = [(cpuSeconds(pid) - before) / 30, Math.max(memoryAtFirst, pssMiB(pid))];
      targets.push(
        ['300 datasets: under 400 MiB', `${mib(memory)}, ready in ${secs(seconds)}`, memory < 400],
        ['300 datasets: under 10% of a core when idle', `${(100 * share).toFixed(1)}%`, share < 0.1],
      );
    }
    await watch.stop();
  }
  return targets;
}

function readyTargets(how, seconds, memory) {
  return [
    [`30 small datasets ${how}: under 200 MiB`, mib(memory), memory < 200],
    [`30 small datasets ${how}: ready within 3 s`, secs(seconds), seconds < 3],
  ];
}

async function fromPython(proxy, python) {
  const run = (task, ...args) => start([python, 'test/bench/host.py', task, ...args]);
  const consumers = run('consumers', `s3://${BUCKET}/small-`, scratch('from-python'));
  await consumers.next('ready');
  const targets = readyTargets('from Python', consumers.seconds(), pssMiB(consumers.child.pid));
  await consumers.stop();

  // With no delay added, all but a millisecond or two of a call is snapset's.
  const callMs = Number(await run('calls', smallUrl(0), proxy.target).next());
  targets.push([
    "A Python call after the first, with the store's own time: under 20 ms",
    `${callMs.toFixed(1)} ms`,
    callMs < 20,
  ]);

  const reader = run('column', `s3://${BUCKET}/table`, scratch('table'));
  const fileBytes = Number(await reader.next());
  for (const library of ['pyarrow', 'DuckDB']) {
    proxy.takeCounts();
    reader.child.stdin.write('\n');
    await reader.next('read');
    const share = proxy.takeCounts().down / fileBytes;
    targets.push([
      `One column of 20 through fsspec and ${library}: under 15% of the file`,
      `${(100 * share).toFixed(1)}%`,
      share < 0.15,
    ]);
  }
  await reader.ended;
  return targets;
}

async function afterLargeUpdate() {
  const url = `s3://${BUCKET}/large`;
  const release = (seed) =>
    measure([...SNAPSET, 'publish', work.writeRandomFile(scratch('source'), 2 * SIZE, { seed }), url]);
  await release(1);
  const watch = start([...SNAPSET, 'watch', url, scratch('large'), '--interval', '2s']);
  await watch.next('Switched');
  await release(2);
  await watch.next('Switched');
  await delay(60_000);
  const memory = Number(/^VmRSS:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${watch.child.pid}/status`, 'utf8'))[1]) / 1024;
  await watch.stop();
  remove(scratch('large'), scratch('source'));
  return ['A worker, a minute after an update of 512 MiB: under 130 MiB resident', mib(memory), memory < 130];
}
