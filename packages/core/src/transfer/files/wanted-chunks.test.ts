import { ChunkTable } from '../../format/chunk-table';
import { sha256 } from '../../format/hash';
import { MIB } from '../../format/limits';
import { WantedChunks } from './wanted-chunks';

/** Files of so many MiB, in chunks of one each. */
function wanting(sizes) {
  const chunks = new ChunkTable(0);
  const entries = sizes.map((size, file) => ({
    kind: 'file',
    path: `${file}`,
    size: size * MIB,
    chunks: Array.from({ length: size }, (_, at) => chunks.add(sha256(Buffer.from(`${file} ${at}`)), MIB)),
  }));
  const wanted = new WantedChunks({ id: '', entries, chunks });
  for (const file of entries) wanted.add(file);
  return wanted;
}

test.each([
  ['nothing', [], 2, []],
  ['one file', [256], 4, [256]],
  ['small files', [8, 8, 8, 8], 2, [32]],
  ['large files and no threads', [64, 64], 0, [128]],
  ['large files and one thread', [64, 64, 64, 64], 1, [256]],
  ['large files and two threads', [64, 64, 64, 64], 2, [128, 128]],
  ['more threads than files', [64, 64], 8, [64, 64]],
  ['a short tail', [1000, 32], 1, [1032]],
])('the downloadGroups of %s', (_, sizes, most, lengths) => {
  const wanted = wanting(sizes);
  const downloadGroups = wanted.downloadGroups(most);
  expect(downloadGroups.map((strand) => strand.length)).toEqual(lengths);
  expect(downloadGroups.flat()).toEqual(wanted.missing());
});
