// npm run bench:limits: what it takes to open the index of a million files and 1 TiB. No file content is involved.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { ChunkTable } from '../../packages/core/src/format/chunk-table';
import { decodeIndex } from '../../packages/core/src/format/decode-index';
import { encodeIndex } from '../../packages/core/src/format/encode-index';
import { Placement } from '../../packages/core/src/format/placement';
import { totalsOf } from '../../packages/core/src/format/tree';

const [FILES, CHUNKS_EACH, CHUNK_BYTES, CHUNKS_A_PACK] = [2 ** 20, 4, 2 ** 18, 32];

function largeIndex() {
  const index = {
    id: '',
    layout: 'packed',
    entries: [],
    objects: [],
    chunks: new ChunkTable(),
    placement: new Placement(),
  };
  for (let n = 0; n < FILES; n++) {
    const hashes = randomBytes(32 * (CHUNKS_EACH + 1));
    const sha256 = hashes.toString('hex', 32 * CHUNKS_EACH);
    const chunks = Array.from({ length: CHUNKS_EACH }, (_, at) =>
      index.chunks.add(hashes.subarray(32 * at, 32 * at + 32), CHUNK_BYTES),
    );
    for (const chunk of chunks) {
      const offset = (chunk % CHUNKS_A_PACK) * CHUNK_BYTES;
      if (offset === 0) index.objects.push({ sha256, size: CHUNKS_A_PACK * CHUNK_BYTES });
      const block = { object: index.objects.length - 1, offset, storedSize: CHUNK_BYTES, rawSize: CHUNK_BYTES };
      index.placement.place(chunk, index.placement.addBlock(block), 0);
    }
    index.entries.push({
      kind: 'file',
      path: `part-${String(n).padStart(7, '0')}.parquet`,
      executable: false,
      sha256,
      chunks,
    });
  }
  return index;
}

// Parsing gets a process of its own, so that its peak is its own.
if (process.argv[2] === 'parse') {
  const bytes = Buffer.concat(await process.stdin.toArray());
  const { files, bytes: size } = totalsOf((await decodeIndex(bytes)).entries);
  const [indexMiB, peakMiB] = [bytes.length >> 20, process.resourceUsage().maxRSS >> 10];
  console.log(
    `${files} files, ${size / 2 ** 40} TiB: an index of ${indexMiB} MiB, parsed with a peak of ${peakMiB} MiB`,
  );
} else {
  const input = await encodeIndex(largeIndex());
  execFileSync(process.execPath, [process.argv[1], 'parse'], { input, stdio: ['pipe', 'inherit', 'inherit'] });
}
