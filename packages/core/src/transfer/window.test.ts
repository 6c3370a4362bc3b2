import { sha256 } from '../format/hash';
import { MAX_PACK_BYTES } from '../format/limits';
import { sleep } from '../runtime/runtime';
import { systemRuntime } from '../runtime/system';
import { Limits } from '../stores/limits';
import { Traffic } from '../stores/traffic';
import { inWindow } from './window';

const TICK_MS = 10;
const MB = 1e6;

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
afterEach(() => jest.useRealTimers());

async function finish(work, onTick = () => {}) {
  let isDone = false;
  const started = performance.now();
  const done = work.finally(() => {
    isDone = true;
  });
  while (!isDone) {
    await jest.advanceTimersByTimeAsync(TICK_MS);
    onTick();
  }
  await done;
  return (performance.now() - started) / 1000;
}

/** Sends packs over a link that its transfers share, each no faster than one connection can. */
async function transfer({ packs = 128, link, connection, limits = {}, onTick = () => {}, stuck = -1, luck = () => 1 }) {
  const traffic = new Traffic(new Limits(systemRuntime, limits));
  const [underWay, widths, ended] = [new Set(), [], []];
  const rules = {
    shareOf: () => 1,
    maxSize: 100,
    partialBytes: () => [...underWay].reduce((sum, { sent }) => sum + sent, 0),
  };
  const work = inWindow({ runtime: systemRuntime, traffic }, Array(packs).keys(), rules, async (number) => {
    if (number === stuck) await sleep(systemRuntime, 20_000);
    await new Promise((end) => underWay.add({ sent: 0, end }));
    ended.push(number);
  });
  const seconds = await finish(work, () => {
    widths.push(underWay.size);
    const bytes = (Math.min(connection, (link * luck(widths.length * TICK_MS)) / underWay.size) * TICK_MS) / 1000;
    for (const each of underWay) {
      each.sent += bytes;
      if (each.sent >= MAX_PACK_BYTES && underWay.delete(each)) each.end();
    }
    onTick(traffic, widths);
  });
  return { seconds, widths, widest: Math.max(...widths), ended };
}

test.each([
  ['slow connections', 4 * MB, 128, 6],
  ['fast ones', 70 * MB, 1500, 4],
])('it grows past 64 with %s on a wide link', async (_name, connection, packs, mostSeconds) => {
  const { widest, seconds } = await transfer({ packs, link: 20_000 * MB, connection });
  expect(widest).toBe(100);
  expect(seconds).toBeLessThan(mostSeconds);
});

test.each([
  ['fast', 200 * MB, 12],
  ['slow', 10 * MB, 16],
])('it stays small on a %s link that is full', async (_name, link, widest) => {
  expect(await transfer({ packs: 64, link, connection: link })).toMatchObject({ widest });
});

test('chance does not ratchet it up in a long transfer', async () => {
  const luck = (ms) => 0.6 + (0.8 * sha256(`${Math.floor(ms / 400)}`)[0]) / 255;
  const { widths } = await transfer({ packs: 5000, link: 200 * MB, connection: 400 * MB, luck });
  expect(Math.max(...widths.slice(widths.length / 2))).toBeLessThanOrEqual(16);
});

test('a link that speeds up during a trial is not taken for a gain', async () => {
  let [trials, speed] = [0, 1];
  const onTick = (_traffic, widths) => {
    if (widths.at(-1) > 8 && widths.at(-2) <= 8 && Math.max(...widths.slice(-50, -1)) <= 8 && ++trials === 2)
      speed = 1.5;
  };
  const { widest } = await transfer({ packs: 1000, link: 200 * MB, connection: 400 * MB, onTick, luck: () => speed });
  expect(trials).toBeGreaterThan(2);
  expect(widest).toBe(12);
});

test('it grows again when a long transfer has use for more', async () => {
  const luck = (ms) => (ms < 5000 ? 1 : 100);
  const { widths } = await transfer({ packs: 3000, link: 160 * MB, connection: 20 * MB, luck });
  expect([Math.max(...widths.slice(0, 500)), Math.max(...widths)]).toEqual([12, 100]);
});

test('it halves on throttling, once for each moment, and recovers', async () => {
  const onTick = (traffic, { length }) => {
    if (length >= 400 && length < 420) traffic.transientFailures++;
  };
  const { widths } = await transfer({ packs: 2000, link: 20_000 * MB, connection: 20 * MB, onTick });
  expect([widths[399], Math.max(...widths.slice(480, 580)), Math.max(...widths.slice(580))]).toEqual([100, 50, 100]);
});

test('one slow request holds up no other', async () => {
  const { ended } = await transfer({ link: 500 * MB, connection: 500 * MB, stuck: 0 });
  expect(ended.at(-1)).toBe(0);
});

test('it keeps to a limit on requests', async () => {
  const limited = await transfer({ packs: 30, link: 20_000 * MB, connection: 4 * MB, limits: { concurrency: 3 } });
  expect(limited.widest).toBe(3);
});

test('a rate limit is shared, and an idle spell is not saved up', async () => {
  const traffic = new Traffic(new Limits(systemRuntime, { maxRate: MB }));
  await jest.advanceTimersByTimeAsync(60_000);
  const send = async () => {
    for (let n = 0; n < 20; n++) await traffic.pace(MB / 10);
  };
  expect(await finish(Promise.all([send(), send()]))).toBeCloseTo(3.95, 1);
});
