// The parts of the delta layout and of chains that are pure: deltas by chunk, tracing, and the index's rows.
import fc from 'fast-check';
import { writeFrames } from '../../../../../test/support/frames';
import { noise } from '../../../../../test/support/trees';
import { applyChain } from '../../transfer/tasks/applying';
import { decodeIndex, decodeOutline } from '../decode-index';
import { encodeIndex } from '../encode-index';
import { encodeChunkDeltas } from './chunk-deltas';
import { applyDelta, encodeDelta } from './codec';

const seeded = { seed: 24, numRuns: 300 };
const edit = fc.record({
  kind: fc.constantFrom('change', 'insert', 'delete', 'repeat'),
  at: fc.nat(),
  length: fc.integer({ min: 1, max: 400 }),
});
const edits = fc.array(edit, { maxLength: 12 });

function edited(original, list) {
  return list.reduce((bytes, { kind, at: anywhere, length }) => {
    const at = anywhere % bytes.length;
    if (kind === 'change') return Buffer.from(bytes).fill(length, at, Math.min(at + (length % 5), bytes.length));
    const added = { insert: noise(length, at), delete: Buffer.alloc(0), repeat: bytes.subarray(length, 2 * length) }[
      kind
    ];
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(kind === 'delete' ? at + (length % 100) : at)]);
  }, original);
}

test('the delta of each chunk gives that chunk, wherever the cuts fall', async () => {
  const base = noise(6000);
  const property = fc.asyncProperty(edits, fc.integer({ min: 1, max: 3000 }), async (list, size) => {
    const target = edited(base, list);
    const sizes = Array.from({ length: Math.ceil(target.length / (size + 50)) }, (_, n) =>
      Math.min(size + 50, target.length - n * (size + 50)),
    );
    const { deltas } = await encodeChunkDeltas(base, target, { sizes, shift: 0 });
    expect(deltas.some(Boolean)).toBe(true);
    for (const [n, delta] of deltas.entries()) {
      const chunk = target.subarray(n * (size + 50), n * (size + 50) + sizes[n]);
      const made = Buffer.from(chunk);
      if (delta)
        await applyDelta(
          base.subarray(delta.base.offset, delta.base.offset + delta.base.length),
          delta.bytes,
          made.fill(0),
        );
      expect(made.equals(chunk)).toBe(true);
    }
  });
  await fc.assert(property, seeded);
});

describe('a chain', () => {
  /** Its oldest delta inserts everything, so it needs no file. */
  async function chainOf(lists) {
    const versions = [Buffer.alloc(0), noise(6000)];
    for (const list of lists) versions.push(edited(versions.at(-1), list));
    versions.reverse();
    const deltas = [];
    for (const [number, target] of versions.slice(0, -1).entries()) {
      const { length } = versions[number + 1];
      const { bytes } = await encodeDelta(versions[number + 1], target, 0);
      deltas.push({
        stored: bytes,
        length: target.length,
        baseLength: length,
        base: [{ start: 0, offset: 0, length, source: number + 1 }],
      });
    }
    return { deltas, newest: versions[0] };
  }
  const chains = fc.array(edits, { minLength: 1, maxLength: 5 });

  test('gives the newest version', async () => {
    const property = fc.asyncProperty(chains, async (lists) => {
      const { deltas, newest } = await chainOf(lists);
      const output = Buffer.alloc(newest.length, 1);
      expect(await applyChain({ deltas }, [Buffer.alloc(0), output])).toBe(true);
      expect(output.equals(newest)).toBe(true);
    });
    await fc.assert(property, seeded);
  });

  test('with a damaged delta never throws, and is often refused', async () => {
    const outcomes = [];
    const property = fc.asyncProperty(chains, fc.nat(), fc.nat(40), fc.nat(255), async (lists, which, at, byte) => {
      const { deltas, newest } = await chainOf(lists);
      const { stored } = deltas[which % deltas.length];
      stored[at % stored.length] = byte;
      outcomes.push(await applyChain({ deltas }, [Buffer.alloc(0), Buffer.alloc(newest.length)]));
    });
    await fc.assert(property, seeded);
    expect(outcomes.filter((isApplied) => !isApplied).length).toBeGreaterThan(outcomes.length / 3);
  });
});

describe("an index's rows of deltas", () => {
  const hashes = (...seeds) => seeds.map((seed) => noise(32, seed));
  /** Chunks 0 to 4 have 1 MiB each and are stored in full. Chunks 5 and 6, of 1,000 bytes, may be deltas. */
  function indexWith(rows, { layout = 'delta', format = 3, deltas = rows.length } = {}) {
    const full = [0, 1, 2, 3, 4].map((n) => ({ value: [0, 0, 1 << 20, 1 << 20, [0, 1 << 20]], hashes: hashes(n) }));
    const small = [5, 6].map((n) => ({ value: [0, 0, 40, 1000, [0, 1000]], hashes: hashes(n) }));
    return writeFrames(`snapset-index ${format} brotli\n`, [
      [{ value: { layout, lenders: [], packs: 1, chunks: 7, deltas, references: 2, entries: 1 } }],
      [{ value: [6 << 20, 0], hashes: hashes('pack') }],
      [...full, ...small],
      rows.map((value) => ({ value })),
      [{ value: 5 }, { value: 0 }],
      [{ value: ['f', 'file', 2], hashes: hashes('file') }],
    ]);
  }
  const SOUND = [
    [5, (1 << 20) - 10, 900, [0, 1]],
    [0, 890, 1000, [0]],
  ];

  test('read back as they were written, with only the bases that are used', async () => {
    const bytes = await encodeIndex(await decodeIndex(await indexWith(SOUND)));
    const { placement, chunks } = await decodeIndex(bytes);
    expect(chunks.count).toBe(4);
    expect(placement.baseOf(2)).toEqual({ chunks: [0, 1], start: (1 << 20) - 10, length: 900 });
    expect(placement.baseOf(3)).toEqual({ chunks: [1], start: 890, length: 1000 });
    expect(await decodeOutline(bytes)).toMatchObject([{ path: 'file' }]);
  });

  test.each([
    ['a chunk that is not listed', [[7, 0, 10, [0]]], 'not listed'],
    ['a base that is not listed', [[5, 0, 10, [-1]]], 'not listed'],
    ['a delta that is its own base', [[5, 0, 10, [5]]], 'itself a delta'],
    [
      'a base that is a later delta',
      [
        [5, 0, 10, [6]],
        [0, 0, 10, [-6]],
      ],
      'itself a delta',
    ],
    ['a delta as large as its chunk', [[4, 0, 10, [0]]], 'false size'],
    ['a base that is longer than its chunks', [[5, 1, 1 << 20, [0]]], 'does not fit'],
    ['a base with a chunk that it does not use', [[5, 0, 10, [0, 1]]], 'does not fit'],
    ['a base of more than 4 MiB', [[5, 1000, 4 << 20, [0, 1, 1, 1, 1]]], 'does not fit'],
    ['a base of too many chunks', [[5, 0, 10, Array(17).fill(0)]], 'past a limit'],
  ])('may not have %s', async (_name, rows, problem) => {
    await expect(decodeIndex(await indexWith(rows))).rejects.toMatchObject({
      code: 'integrity',
      message: expect.stringContaining(problem),
    });
  });

  test.each([
    [{ layout: 'shared', format: 2 }, 'has no deltas'],
    [{ format: 2 }, 'another format'],
    [{ deltas: 12_000_000 }, 'malformed'],
  ])('are refused under the header %j', async (header, problem) => {
    await expect(decodeIndex(await indexWith(SOUND, header))).rejects.toThrow(problem);
  });

  test('give a typed error or a sound base, whatever they hold', async () => {
    const outcomes = new Set();
    const expectSound = async (bytes) => {
      const index = await decodeIndex(bytes).catch((error) => expect(error).toMatchObject({ code: 'integrity' }));
      outcomes.add(index ? 'accepted' : 'refused');
      const bases = index ? [0, 1, 2, 3, 4, 5, 6].flatMap((chunk) => index.placement.baseOf(chunk) ?? []) : [];
      for (const { chunks, start, length } of bases) {
        expect(chunks.filter((chunk) => !(chunk >= 0 && chunk < 7) || index.placement.baseOf(chunk))).toEqual([]);
        expect(start + length).toBeLessThanOrEqual(chunks.reduce((sum, chunk) => sum + index.chunks.sizeOf(chunk), 0));
      }
    };
    const small = fc.integer({ min: -1, max: 6 });
    const number = fc.oneof({ arbitrary: small, weight: 6 }, fc.constantFrom(1000, 1 << 20, 2 ** 40, 0.5));
    const row = fc.oneof(
      { arbitrary: fc.tuple(number, number, number, fc.array(number, { maxLength: 2 })), weight: 9 },
      fc.jsonValue(),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 2 }), async (rows) =>
        expectSound(await indexWith(rows)),
      ),
      { ...seeded, numRuns: 1500 },
    );
    expect([...outcomes].sort()).toEqual(['accepted', 'refused']);
    const sound = await indexWith(SOUND);
    const damage = fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), (at, byte) =>
      expectSound(Buffer.from(sound).fill(byte, at, at + 1)),
    );
    await fc.assert(damage, { ...seeded, numRuns: 1000 });
  });
});
