import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { weights } from '../../../../../test/support/edits';
import { MIB, noise } from '../../../../../test/support/trees';
import { decodeBlock } from '../../format/codec';
import { Compressor } from '../../format/compressor';
import { loadChunks } from './packing';
import { cutWindow, hashChunks, scanFiles } from './scanning';

test.each([1000, 300_000, MIB, 4 * MIB])('windows of %d bytes give the chunks of the whole file', async (length) => {
  const file = Buffer.concat([Buffer.alloc(2 * MIB), noise(3 * MIB)]);
  const whole = await scanFiles({ locations: [undefined], offsets: [0], lengths: [file.length] }, [file]);
  const [memory, lists] = [{}, []];
  for (let at = 0; at < file.length; at += length) {
    const window = [file.subarray(at, at + length)];
    const { carried, bounds } = cutWindow({ isLast: at + length >= file.length }, window, memory);
    lists.push(carried, await hashChunks({ bounds, withChecksums: true }, window));
  }
  for (const field of ['sizes', 'hashes']) expect(lists.flatMap((list) => [...list[field]])).toEqual([...whole[field]]);
  // A chunk that spans two windows has no checksum.
  const checksums = lists.flatMap((list) => list.checksums);
  expect(checksums.map((checksum, at) => checksum || whole.checksums[at])).toEqual(whole.checksums);
  expect(whole.fileHashes).toEqual([createHash('sha256').update(file).digest('hex')]);
});

test('by default only what shrinks by a third is compressed, and max stores less of everything but noise', async () => {
  const blocks = [
    weights(MIB / 4),
    weights(MIB / 4, 'more'),
    fs.readFileSync('docs/api/snapset.api.md'),
    noise(MIB / 4),
  ];
  const sizesAt = async (compression) => {
    const [compressor, sizes] = [new Compressor(compression), []];
    for (const raw of blocks) {
      const stored = await compressor.encode(raw);
      expect((await decodeBlock(stored, raw.length, 'a block')).equals(raw)).toBe(true);
      sizes.push(stored.length);
    }
    return sizes;
  };
  const [fast, max] = [await sizesAt('fast'), await sizesAt('max')];
  expect(fast.map((size, at) => size < blocks[at].length)).toEqual([false, false, true, false]);
  expect(max.map((size, at) => size < fast[at])).toEqual([true, true, true, false]);
});

test('a block of high entropy is still compressed if it repeats itself, also after weights', async () => {
  const rows = Buffer.concat(Array.from({ length: 256 }, (_, n) => weights(1024, `row ${n >> 2}`)));
  const [compressor, shares] = [new Compressor('fast'), []];
  for (const raw of [rows, weights(MIB / 4), Buffer.from(noise(768).toString('base64').repeat(256))])
    shares.push((await compressor.encode(raw)).length / raw.length);
  expect(shares.map((share) => share < 0.5)).toEqual([true, false, true]);
});

test.each([100, 200_000])('a chunk of %d bytes that changed after the scan is noticed', async (size) => {
  const bytes = Buffer.from(noise(size));
  const parts = { locations: [undefined], offsets: [0], lengths: [size] };
  const scanned = await scanFiles(parts, [bytes]);
  expect(await loadChunks({ ...scanned, parts }, [bytes])).toEqual({});
  bytes[50] ^= 1;
  expect(await loadChunks({ ...scanned, parts }, [bytes])).toEqual({ changed: 0 });
});
