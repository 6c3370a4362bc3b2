import type { Compression } from '../format/compressor';
import { filesOf, sumOf, type Tree } from '../format/tree';
import type { Work } from '../transfer/context';

/** `--compress max` takes this many times as long as the default. */
const MAX_COMPRESSION_COST = 10;

/** What has to be packed. */
export function packingWork(tree: Tree, base: Tree | undefined, compression: Compression, uncutBytes = 0): Work {
  const work = { bytes: uncutBytes, files: 0 };
  for (const file of filesOf(tree.entries)) {
    const bytes = sumOf(file.chunks, (chunk) =>
      base?.chunks.find(tree.chunks, chunk) === undefined ? tree.chunks.sizeOf(chunk) : 0,
    );
    work.bytes += bytes;
    work.files += Number(bytes > 0);
  }
  return compression === 'max' ? { ...work, bytes: MAX_COMPRESSION_COST * work.bytes } : work;
}
