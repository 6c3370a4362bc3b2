import fc from 'fast-check';
import { writeFrames } from '../../../../test/support/frames';
import { manifestOf } from '../../../../test/support/spy-store';
import { items, noise } from '../../../../test/support/trees';
import { createMemoryStore, Dataset, publish, SnapsetError } from '../index';
import { Chunker, MIN_CHUNK_BYTES } from './chunker';
import { decodeIndex } from './decode-index';
import { encodeIndex } from './encode-index';
import { MAX_CHUNK_BYTES } from './limits';
import { encodeManifest, parseManifest } from './manifest-file';
import { comparePaths } from './paths';
import { parseReport, reportKey } from './report';
import { formatOf, indexMagic } from './version-index';

const seeded = { seed: 1, numRuns: 300 };
const unicode = fc.string({ unit: 'binary' });

/** A parser may accept, or refuse with an error of ours. It may not crash. */
async function expectNoCrash(parse) {
  const outcome = await (async () => parse())().then(
    () => 'accepted',
    (error) => (error instanceof SnapsetError ? 'refused' : error),
  );
  expect(['accepted', 'refused']).toContain(outcome);
}

async function sample() {
  const store = createMemoryStore();
  const { prefix } = await publish(
    new Dataset({ store }),
    items({ a: 'one', 'd/b': noise(900_000), 'd/c': 'one', e: '' }),
    { labels: { k: 'v' } },
  );
  return { manifest: await manifestOf(store), index: (await store.get(`${prefix}/index`, {})).body[0] };
}

function cutsOf(bytes, pieceSizes) {
  const [chunker, cuts] = [new Chunker(), []];
  for (let offset = 0, n = 0; offset < bytes.length; n++) {
    const piece = bytes.subarray(offset, offset + pieceSizes[n % pieceSizes.length]);
    for (let at = chunker.nextCut(piece, 0); at >= 0; at = chunker.nextCut(piece, at)) cuts.push(offset + at);
    offset += piece.length;
  }
  return cuts;
}

test('paths sort by their UTF-8 bytes', () => {
  fc.assert(
    fc.property(
      unicode,
      unicode,
      (a, b) => Math.sign(comparePaths(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b)),
    ),
    seeded,
  );
});

test('chunks stay within their bounds, and do not depend on how the bytes are fed in', () => {
  const bytes = Buffer.concat([noise(8 << 20), Buffer.alloc(3 << 20)]);
  const cuts = cutsOf(bytes, [bytes.length]);
  const sizes = cuts.map((cut, at) => cut - (cuts[at - 1] ?? 0));
  expect([Math.min(...sizes) > MIN_CHUNK_BYTES, Math.max(...sizes)]).toEqual([true, MAX_CHUNK_BYTES]);
  expect(cuts.length).toBeGreaterThan(24);
  const pieces = fc.array(fc.integer({ min: 1000, max: 2 << 20 }), { minLength: 1 });
  fc.assert(
    fc.property(pieces, (pieceSizes) => void expect(cutsOf(bytes, pieceSizes)).toEqual(cuts)),
    { ...seeded, numRuns: 20 },
  );
});

test('an index encodes back to the bytes that it was decoded from', async () => {
  const { index } = await sample();
  expect((await encodeIndex(await decodeIndex(index))).equals(index)).toBe(true);
});

test('no damaged index crashes its parser', async () => {
  const { index } = await sample();
  const edits = fc.array(fc.tuple(fc.nat(index.length - 1), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(edits, fc.option(fc.nat(index.length)), (changes, end) => {
    const damaged = Buffer.from(index);
    for (const [at, byte] of changes) damaged[at] = byte;
    return expectNoCrash(() => decodeIndex(damaged.subarray(0, end ?? undefined)));
  });
  await fc.assert(property, seeded);
});

test('no rows, however wrong, crash it', async () => {
  const small = fc.integer({ min: -1, max: 3 });
  const header = fc.record({
    layout: fc.constantFrom('packed', 'shared', 'files'),
    packs: fc.nat(1),
    chunks: fc.nat(1),
    references: fc.nat(1),
    entries: fc.nat(2),
  });
  const value = fc.oneof(
    small,
    fc.tuple(small, small),
    fc.tuple(small, small, small, small, fc.array(small)),
    fc.tuple(fc.constantFrom(...'fxdl'), unicode, fc.oneof(small, unicode)),
    fc.jsonValue(),
  );
  const row = fc.record({ value, hashes: fc.nat(1).map((count) => Array(count).fill(Buffer.alloc(32))) });
  const property = fc.asyncProperty(header, fc.array(row, { maxLength: 5 }), async (head, rows) => {
    const bytes = await writeFrames(indexMagic(formatOf(head.layout)), [
      [{ value: head }],
      ...rows.map((each) => [each]),
    ]);
    await expectNoCrash(() => decodeIndex(bytes));
  });
  await fc.assert(property, seeded);
});

test('a manifest round-trips, and no value in any place crashes its parser', async () => {
  const { manifest } = await sample();
  expect(JSON.parse(encodeManifest(parseManifest(JSON.stringify(manifest))))).toEqual(manifest);
  const property = fc.asyncProperty(fc.nat(60), fc.jsonValue(), (place, value) => {
    let count = 0;
    return expectNoCrash(() =>
      parseManifest(JSON.stringify(manifest, (_key, original) => (count++ === place ? value : original))),
    );
  });
  await fc.assert(property, seeded);
});

test('any name makes a distinct key that is one plain file, and junk is not a report', () => {
  const property = fc.property(unicode, fc.json(), (name, junk) => {
    const key = reportKey(name);
    expect(key).toMatch(/^consumers\/[\w.%-]+$/);
    expect(decodeURIComponent(key.slice('consumers/'.length, -'.json'.length))).toBe(name);
    expect(parseReport(Buffer.from(junk))).toBeUndefined();
  });
  fc.assert(property, seeded);
});
