import zlib from 'node:zlib';
import fc from 'fast-check';
import { writeFrames } from '../../../../../test/support/frames';
import { noise } from '../../../../../test/support/trees';
import { ChunkTable } from '../chunk-table';
import { ByteWriter } from './byte-stream';
import { CatalogueReader, encodeCatalogue } from './catalogue';
import { applyDelta, encodeDelta } from './codec';
import { deltasOfIndex, indexFromDeltas } from './index-delta';

const seeded = { seed: 1, numRuns: 400 };
const MIB = 1 << 20;

const content = fc.oneof(
  fc.tuple(fc.nat(6000), fc.nat(3)).map(([length, seed]) => noise(length, seed)),
  fc.tuple(fc.nat(6000), fc.string({ minLength: 1 })).map(([length, text]) => Buffer.alloc(length, text)),
  fc.uint8Array({ max: 1, maxLength: 300, size: 'max' }).map((bytes) => Buffer.from(bytes)),
);
const edit = fc.record({
  kind: fc.constantFrom('insert', 'delete', 'move', 'nudge'),
  at: fc.nat(6000),
  length: fc.nat(500),
  bytes: content,
});
const pair = fc
  .tuple(content, fc.array(edit, { maxLength: 8 }))
  .map(([base, edits]) => [base, edits.reduce(edited, base)]);

function edited(old, { kind, at, length, bytes }) {
  const [before, middle, after] = [old.subarray(0, at), old.subarray(at, at + length), old.subarray(at + length)];
  const parts = {
    insert: [before, bytes.subarray(0, length), middle, after],
    delete: [before, after],
    move: [middle, before, after],
    nudge: [before, middle.map((byte, n) => (n % (1 + (at % 7)) === 0 ? byte + 1 : byte)), after],
  };
  return Buffer.concat(parts[kind]);
}

async function applied(base, delta, length) {
  const target = Buffer.alloc(length, 0xaa);
  await applyDelta(base, delta, target);
  return target;
}

/** It may give anything, since its result is checked, or refuse. It may not crash. */
async function expectNoCrash(work) {
  const outcome = await work().then(
    () => 'accepted',
    (error) => error.code,
  );
  expect(['accepted', 'integrity']).toContain(outcome);
  return outcome;
}

/** The six streams, stored as they are or as `[raw size, stored bytes]`. */
function deltaOf(streams) {
  const head = new ByteWriter();
  const stored = streams.map((stream) => (Buffer.isBuffer(stream) ? [stream.length, stream] : stream));
  for (const size of stored.flatMap(([raw, bytes]) => [raw, bytes.length])) head.number(size);
  return Buffer.concat([head.bytes, ...stored.map(([, bytes]) => bytes)]);
}

test('any delta gives the right bytes, whatever the guess at the shift', async () => {
  const pairs = fc.oneof({ arbitrary: pair, weight: 4 }, fc.tuple(content, content));
  const shift = fc.oneof(fc.constant(0), fc.integer({ min: -7000, max: 7000 }));
  const property = fc.asyncProperty(pairs, shift, async ([base, target], guess) => {
    const { bytes } = await encodeDelta(base, target, guess);
    expect((await applied(base, bytes, target.length)).equals(target)).toBe(true);
  });
  await fc.assert(property, { ...seeded, numRuns: 1000 });
});

test('edits on both sides of a long run of new bytes cost no more than those bytes', async () => {
  const base = noise(400_000);
  const target = Buffer.concat([base.subarray(1000, 200_000), noise(150_000, 'new'), base.subarray(200_100)]);
  const { bytes, shift } = await encodeDelta(base, target, 0);
  expect([(await applied(base, bytes, target.length)).equals(target), shift]).toEqual([true, 1100 - 150_000]);
  expect(bytes.length).toBeLessThan(150_100);
});

test('no damage to a delta crashes its parser, and most is refused', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const outcomes = [];
  const property = fc.asyncProperty(pair, changes, fc.option(fc.nat()), async ([base, target], spoil, end) => {
    const { bytes } = await encodeDelta(base, target, 0);
    for (const [at, byte] of spoil) bytes[at % bytes.length] = byte;
    const cut = bytes.subarray(0, end === null ? undefined : end % bytes.length);
    outcomes.push(await expectNoCrash(() => applied(base, cut, target.length)));
  });
  await fc.assert(property, seeded);
  expect(outcomes.filter((outcome) => outcome === 'integrity').length).toBeGreaterThan(outcomes.length / 2);
});

test('no made-up edits crash it', async () => {
  const stream = fc.array(fc.oneof(fc.nat(4), fc.nat(255)), { maxLength: 4 }).map((bytes) => Buffer.from(bytes));
  const streams = fc.array(stream, { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(streams, fc.nat(8), fc.nat(8), async (made, baseLength, length) => {
    await expectNoCrash(() => applied(noise(baseLength), deltaOf(made), length));
  });
  await fc.assert(property, { ...seeded, numRuns: 2000 });
});

describe('a hostile delta is refused, at a cost that the target bounds', () => {
  const none = Buffer.alloc(0);
  const bomb = (length) => zlib.brotliCompressSync(Buffer.alloc(length), { params: { 1: 1 } });
  const [zero, idle] = [Buffer.of(0), [400, bomb(400)]];
  test.each([
    ['a stream that states a huge size', [none, none, none, none, none, [200 * MIB, bomb(MIB)]], 'inflates too far'],
    ['one that inflates past its size', [none, none, none, none, none, [2000, bomb(MIB)]], 'inflates past'],
    ['edits that make nothing', [idle, idle, idle, idle, none, none], 'cut short'],
    ['a copy past the target', [zero, Buffer.of(0xff, 0xff, 0x7f), zero, zero, none, none], 'makes too much'],
    ['a copy from before the base', [Buffer.of(1), Buffer.of(9), zero, zero, none, none], 'outside its base'],
    ['an endless number', [Buffer.alloc(100, 0xff), zero, zero, zero, none, none], 'too large'],
  ])('%s', async (_name, streams, problem) => {
    await expect(applied(noise(1000), deltaOf(streams), 1000)).rejects.toThrow(problem);
  });
});

test('an index of several windows is rebuilt, though it has drifted by more than a margin in all', async () => {
  const before = noise(30 * MIB);
  const after = Buffer.concat([0, 10, 20].map((at) => before.subarray(at * MIB, (at + 8) * MIB)));
  const deltas = await deltasOfIndex(before, after);
  expect(deltas.map(({ bytes }) => bytes.length < 100)).toEqual([true, true, true]);
  expect((await indexFromDeltas(before, deltas, after.length)).equals(after)).toBe(true);
  await expect(indexFromDeltas(before, deltas, after.length + 1)).rejects.toMatchObject({ code: 'integrity' });
  expect(await deltasOfIndex(before, noise(MIB, 'other'))).toEqual([]);
});

describe('a catalogue', () => {
  const chunks = new ChunkTable();
  const numbers = [0, 1, 2].map((n) => chunks.add(noise(32, n), 100));
  const tree = { chunks, entries: [{ kind: 'directory' }, { kind: 'file', chunks: numbers }] };
  const [own, pack] = [0, 1].map((n) => noise(32, n).toString('hex')).map((sha256) => ({ sha256, size: 30 }));
  const base = { sha256: 'ab'.repeat(32), offset: 7, length: 150 };
  const sound = {
    index: [{ length: 5, base: { offset: 1, length: 2 }, bytes: Buffer.from('bytes') }],
    files: [0, 2].map((firstChunk) => ({ entry: 1, firstChunk, chunkCount: 1, base, size: 30 })),
    packs: [pack],
  };
  const read = async (bytes) => (await CatalogueReader.open(bytes)).files(tree, own);

  test('reads back as it was written', async () => {
    const bytes = await encodeCatalogue(sound);
    expect((await CatalogueReader.open(bytes)).index).toEqual(sound.index);
    expect(await read(bytes)).toMatchObject([
      { ...sound.files[0], chunks: [0], object: pack, start: 0 },
      { ...sound.files[1], chunks: [2], object: own, start: 0 },
    ]);
  });

  test.each([
    ['a base far larger than what it makes', { base: { ...base, length: 1601 } }],
    ['the same chunk twice', { firstChunk: 0 }],
    ['a chunk past the file', { chunkCount: 2 }],
    ['bytes past its pack', { size: 31 }],
  ])('may not ask for %s', async (_name, change) => {
    const bytes = await encodeCatalogue({ ...sound, files: [sound.files[0], { ...sound.files[1], ...change }] });
    await expect(read(bytes)).rejects.toMatchObject({ code: 'integrity' });
  });

  test('survives any damage and any rows', async () => {
    const bytes = await encodeCatalogue(sound);
    const damage = fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
      await expectNoCrash(() => read(Buffer.from(bytes).fill(byte, at, at + 1)));
    });
    await fc.assert(damage, seeded);
    const small = fc.oneof(fc.integer({ min: -1, max: 3 }), fc.constant(2 ** 40));
    const header = fc.record({ index: fc.nat(1), packs: fc.nat(1), files: small });
    const value = fc.oneof(small, fc.array(small, { minLength: 4, maxLength: 6 }), fc.jsonValue());
    const row = fc.record({ value, hashes: fc.nat(1).map((count) => Array(count).fill(Buffer.alloc(32))) });
    const rows = fc.asyncProperty(header, fc.array(row, { maxLength: 4 }), async (head, made) => {
      const magic = bytes.toString('latin1', 0, bytes.indexOf('\n') + 1);
      await expectNoCrash(async () =>
        read(await writeFrames(magic, [[{ value: head }], ...made.map((each) => [each])])),
      );
    });
    await fc.assert(rows, seeded);
  });
});

test('deltas that are made at the same time share no streams', async () => {
  const base = noise(MIB);
  // Enough new text that its compression leaves the calling thread.
  const targets = [1, 2, 3].map((n) => Buffer.concat([base, Buffer.from(noise(200_000, n).toString('hex'))]));
  const inTurn = [];
  for (const target of targets) inTurn.push(await encodeDelta(base, target, 0));
  expect(await Promise.all(targets.map((target) => encodeDelta(base, target, 0)))).toEqual(inTurn);
});
