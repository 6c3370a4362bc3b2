import { packName } from '../../format/keys';
import { KIB, MAX_CHUNKS_PER_BLOCK, MAX_PACK_BYTES } from '../../format/limits';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import type { Fill } from '../../publish/fill';
import { copyBytes } from '../../runtime/bytes';
import { mapAhead } from '../../runtime/concurrency';

const TARGET_BLOCK_BYTES = 256 * KIB;
/** A batch that is still this large once it is compressed is a pack as it lies, with no copy. */
const PACK_BY_ITSELF_BYTES = (MAX_PACK_BYTES * 3) / 4;
const CHUNKS_A_BATCH = 4096;

interface RawBlock {
  rawSize: number;
  chunks: number[];
}

export interface PackedBlock extends RawBlock {
  offset: number;
  storedSize: number;
}

export interface Pack extends IndexedObject {
  body: Buffer;
  blocks: PackedBlock[];
}

/** Blocks, one after another from the start of `body`. */
type Run = Pick<Pack, 'body' | 'blocks'>;

/** The same chunks in the same order always give the same packs, which is what lets a killed publish resume. */
export function packChunks(chunks: number[], fill: Fill): AsyncGenerator<Pack> {
  const { supply, crew, compression, signal } = fill;
  const encode = async (batch: RawBlock[], signal: AbortSignal): Promise<Run & { sha256?: string }> => {
    const rawSizes = batch.map(({ rawSize }) => rawSize);
    const raw = crew.buffers.take(sumOf(rawSizes, (size) => size));
    await supply.load(
      batch.flatMap((block) => block.chunks),
      raw,
      signal,
    );
    const storedSizes = await crew.run('compressBlocks', { rawSizes, compression }, raw);
    let size = 0;
    const blocks = batch.map((block, at) => {
      const storedSize = storedSizes[at] as number;
      size += storedSize;
      return { ...block, storedSize, offset: size - storedSize };
    });
    const body = raw.subarray(0, size);
    const sha256 = size >= PACK_BY_ITSELF_BYTES ? await crew.run('hashBytes', undefined, body) : undefined;
    return { body, blocks, sha256 };
  };
  const runs = mapAhead(packsWorthOf(blocksOf(chunks, fill)), { concurrency: supply.concurrency, signal }, encode);
  return gather(
    runs,
    sumOf(chunks, (chunk) => fill.tree.chunks.sizeOf(chunk)),
    fill,
  );
}

async function* gather(
  runs: AsyncIterable<Run & { sha256?: string }>,
  totalBytes: number,
  fill: Fill,
): AsyncGenerator<Pack> {
  const { buffers } = fill.crew;
  const seal = async ({ body, blocks }: Run, known?: string): Promise<Pack> => {
    const sha256 = known ?? (await fill.crew.run('hashBytes', undefined, body));
    return { name: packName(sha256), sha256, size: body.length, blocks, body };
  };
  let open: (Run & { size: number }) | undefined;
  for await (const run of runs) {
    if (run.sha256) {
      yield await seal(run, run.sha256);
      continue;
    }
    for (const block of run.blocks) {
      if (open && open.size + block.storedSize > MAX_PACK_BYTES) {
        yield await seal({ ...open, body: open.body.subarray(0, open.size) });
        open = undefined;
      }
      open ??= { body: buffers.take(Math.min(MAX_PACK_BYTES, totalBytes)), blocks: [], size: 0 };
      open.blocks.push({ ...block, offset: open.size });
      open.size += copyBytes(run.body.subarray(block.offset, block.offset + block.storedSize), open.body, open.size);
    }
    buffers.give(run.body);
  }
  if (open) yield await seal({ ...open, body: open.body.subarray(0, open.size) });
}

/** Chunks that a delta may make share no block with others. */
function* blocksOf(chunks: number[], { tree, mayHaveDelta }: Fill): Generator<RawBlock> {
  let block: RawBlock = { rawSize: 0, chunks: [] };
  for (const chunk of chunks) {
    const size = tree.chunks.sizeOf(chunk);
    const isFull = block.chunks.length === MAX_CHUNKS_PER_BLOCK || block.rawSize + size > TARGET_BLOCK_BYTES;
    if (block.rawSize > 0 && (isFull || mayHaveDelta(chunk) !== mayHaveDelta(block.chunks[0] as number))) {
      yield block;
      block = { rawSize: 0, chunks: [] };
    }
    block.chunks.push(chunk);
    block.rawSize += size;
  }
  if (block.rawSize > 0) yield block;
}

function* packsWorthOf(blocks: Iterable<RawBlock>): Generator<RawBlock[]> {
  let [batch, bytes, chunks]: [RawBlock[], number, number] = [[], 0, 0];
  for (const block of blocks) {
    if (bytes + block.rawSize > MAX_PACK_BYTES || chunks >= CHUNKS_A_BATCH) {
      yield batch;
      [batch, bytes, chunks] = [[], 0, 0];
    }
    batch.push(block);
    bytes += block.rawSize;
    chunks += block.chunks.length;
  }
  if (batch.length > 0) yield batch;
}
