import { getEventListeners } from 'node:events';
import fs from 'node:fs';
import { gc, openVersion, publish, readFile } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { keysOf } from '../support/datasets';
import { table } from '../support/edits';
import { serve } from '../support/mocks';
import { seededRandom } from '../support/random';
import { spyStore } from '../support/spy-store';
import { flipByte, items, MIB, noise } from '../support/trees';

const model = Buffer.concat([noise(9 * MIB), Buffer.alloc(3 * MIB), noise(MIB)]);
const FILES = { model, rows: Buffer.from(table(30_000)), digits: '0123456789', empty: '' };

async function open(url, options) {
  const version = await openVersion(url, options);
  afterTest(() => version.close());
  return version;
}

describe.each(['packed', 'files'])('in the %s layout', (layout) => {
  test('any range gives the bytes of the file', async () => {
    const store = spyStore();
    await publish(items(FILES), store, { layout });
    const version = await open(store);
    const random = seededRandom(1);
    for (const [path, content] of Object.entries(FILES)) {
      const bytes = Buffer.from(content);
      for (let round = 0; round < 12; round++) {
        const offset = random.below(bytes.length + 2);
        const length = random.pick([0, 1, 1500, 700_000, 9 * MIB, undefined]);
        const expected = bytes.subarray(offset, length === undefined ? undefined : offset + length);
        expect((await version.read(path, { offset, length })).equals(expected)).toBe(true);
      }
    }
  });

  test('a small read of an open version costs one request for its own chunk', async () => {
    const store = spyStore();
    await publish(items(FILES), store, { layout });
    const version = await open(store);
    store.reset();
    await version.read('model', { offset: 8 * MIB + 12_345, length: 1500 });
    expect(store.calls).toHaveLength(1);
    expect(store.bytes.down).toBeLessThanOrEqual(MIB);
  });

  test('a damaged chunk fails the reads that touch it, and no others', async () => {
    const url = tempDir();
    await publish(items({ model: noise(4 * MIB) }), url, { layout });
    flipByte(`${url}/${(await keysOf(url)).find((key) => !key.endsWith('/index'))}`, 3 * MIB);
    const version = await open(url);
    await expect(version.read('model', { offset: 3 * MIB, length: 1 })).rejects.toMatchObject({ code: 'integrity' });
    expect(await version.read('model', { length: 8 })).toEqual(noise(8));
  });
});

test('an open version stays the same as its channel moves, and says when it has been collected', async () => {
  const url = tempDir();
  const first = await publish(items({ n: '1' }), url, { channel: 'canary' });
  const version = await open(url, { channel: 'canary' });
  await publish(items({ n: '2' }), url, { channel: 'canary' });
  expect(version).toMatchObject({ version: first.version, files: 1, entries: [{ path: 'n', size: 1 }] });
  expect(`${await version.read('n')}`).toBe('1');
  await gc(url, { keep: 1, grace: 0 });
  await expect(version.read('n')).rejects.toMatchObject({
    code: 'not_found',
    message: expect.stringContaining('collected'),
  });
});

test('a crowd of reads takes turns, and puts one listener on a signal that it shares', async () => {
  const store = spyStore();
  await publish(items({ digits: FILES.digits }), store);
  const version = await open(store);
  let underWay = 0;
  let most = 0;
  store.before = async () => {
    most = Math.max(most, ++underWay);
    await new Promise((resolve) => setTimeout(resolve, 5));
    underWay--;
  };
  const { signal } = new AbortController();
  const reads = Array.from({ length: 200 }, (_, n) =>
    version.read('digits', { offset: BigInt(n % 10), length: 1, signal }),
  );
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  expect((await Promise.all(reads)).join('')).toBe(FILES.digits.repeat(20));
  expect(most).toBeLessThanOrEqual(32);
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
});

test('a read after the whole dataset was deleted reports no damage', async () => {
  const url = tempDir();
  await publish(items({ n: '1' }), url, { channel: 'canary' });
  expect(`${await readFile(url, 'n', { channel: 'canary' })}`).toBe('1');
  const version = await open(url, { channel: 'canary' });
  fs.rmSync(url, { recursive: true });
  await expect(version.read('n')).rejects.toMatchObject({ code: 'not_found' });
});

test('closing a version ends its reads, and bad arguments are refused', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  const version = await open(store);
  await expect(version.read('n', { offset: -1 })).rejects.toThrow('Invalid offset');
  await expect(version.read('other')).rejects.toMatchObject({ code: 'not_found' });
  await expect(openVersion(store, { channel: 'a', version: 'b' })).rejects.toThrow('Both');
  store.before = () => new Promise(() => {});
  const reading = version.read('n');
  await version.close();
  await expect(reading).rejects.toMatchObject({ code: 'aborted' });
  await expect(version.read('n')).rejects.toThrow('closed');
});

test.each([
  ['2-4', '234'],
  ['7-', '789'],
  ['-3', '789'],
  ['8-99', '89'],
  ['-99', '0123456789'],
  ['0-0', '0'],
  ['bytes=1-2', '12'],
])('the range %s gives %s', async (range, expected) => {
  const store = spyStore();
  await publish(items({ digits: FILES.digits }), store);
  expect(`${await readFile(store, 'digits', { range })}`).toBe(expected);
});

test.each(['4-2', '5', '-', '-0', '1-2,4-5', '1k-2k', '10-'])('the range %s is refused', async (range) => {
  const store = spyStore();
  await publish(items({ digits: FILES.digits }), store);
  await expect(readFile(store, 'digits', { range })).rejects.toMatchObject({ code: 'invalid_input' });
});

test('cat takes a range that starts with a dash', async () => {
  const url = tempDir();
  await publish(items({ digits: FILES.digits }), url);
  expect(await cli(['cat', url, 'digits', '--range', '-3'])).toEqual({ code: 0, stdout: '789', stderr: '' });
});

test('a server that ignores ranges sends a large file once for a long read', async () => {
  const root = tempDir();
  const large = noise(20 * MIB);
  await publish(items({ large }), root, { layout: 'files' });
  const asked = [];
  const url = await serve(({ url: path }, response) =>
    response.end(fs.readFileSync(root + asked[asked.push(path) - 1])),
  );
  expect((await readFile(url, 'large', { range: '100-' })).equals(large.subarray(100))).toBe(true);
  // The other request finds out that the server ignores ranges.
  expect(asked.filter((path) => path.endsWith('/large'))).toHaveLength(2);
});
