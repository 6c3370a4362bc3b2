import type { Compression } from '../format/compressor';
import { filesOf, sumOf, type Tree } from '../format/tree';
import type { Work } from '../workers/task-runner';

/** Against the default. */
const MAX_COMPRESSION_COST = 10;

/** What has to be packed. */
export function packingWork(tree: Tree, base: Tree | undefined, compression: Compression): Work {
  const work = { bytes: 0, files: 0 };
  for (const file of filesOf(tree.entries)) {
    const bytes = sumOf(file.chunks, (chunk) =>
      base?.chunks.find(tree.chunks, chunk) === undefined ? tree.chunks.sizeOf(chunk) : 0,
    );
    work.bytes += compression === 'max' ? MAX_COMPRESSION_COST * bytes : bytes;
    work.files += Number(bytes > 0);
  }
  return work;
}
