// The delta layout. A chunk that the full copy has is borrowed from it, and a changed one is stored as a delta from it.
import { hasCode, integrityError, messageOf } from '../errors';
import type { ChunkTable } from '../format/chunk-table';
import { shortId } from '../format/keys';
import { type DeltaBase, Placement } from '../format/placement';
import { chunkTest, sumOf, usedChunks } from '../format/tree';
import { partsOfRange } from '../transfer/read/read-chunks';
import { DeltaPacks } from './deltas/delta-packs';
import { type FoundDelta, findDeltas } from './deltas/find-deltas';
import { pairFiles } from './deltas/pairs';
import type { CopySource, Fill, Filled } from './fill';
import { packUnplaced } from './fill-packs';
import { OldPacks } from './old-packs';

export interface DeltaFill {
  fullCopy: CopySource;
  /** Places the chunks of those of the base's packs that are worth keeping. */
  reuse(old: OldPacks, filled: Filled): Promise<void> | void;
  warnings: string[];
  isPart?: boolean;
}

/** Returns undefined if the version should be a full copy instead: nothing gains by a delta, or the old one cannot be read. */
export async function fillDeltas(
  fill: Fill,
  { fullCopy, reuse, warnings, isPart }: DeltaFill,
): Promise<Filled | undefined> {
  const { tree, base } = fill;
  const filled: Filled = { objects: [], placement: new Placement(tree.chunks.count) };
  const used = usedChunks(tree);
  if (base) await reuse(changedChunksIn(base, fullCopy, tree.chunks, used), filled);
  try {
    await storeDeltas(fill, filled, fullCopy, isPart);
  } catch (error) {
    if (!hasCode(error, 'integrity')) throw error;
    warnings.push(
      `This is a new full copy, because the last one, ${shortId(fullCopy.index.id)}, cannot be read: ${messageOf(error)}`,
    );
    return undefined;
  }
  if (base?.prefix === fullCopy.prefix && !filled.placement.hasDeltas) return undefined;
  const unplaced = used.filter((chunk) => !filled.placement.isPlaced(chunk));
  borrowFromFullCopy(filled, fullCopy, tree.chunks, used);
  fill.advance(sumOf(unplaced, (chunk) => (filled.placement.isPlaced(chunk) ? tree.chunks.sizeOf(chunk) : 0)));
  await packUnplaced(fill, filled, used);
  return filled;
}

/** Where `base` has the wanted chunks that the full copy lacks, whether in full or as deltas. */
export function changedChunksIn(base: CopySource, fullCopy: CopySource, table: ChunkTable, wanted: number[]): OldPacks {
  const isInFullCopy = chunkTest(fullCopy.index, table);
  return new OldPacks(
    base.index,
    table,
    wanted.filter((chunk) => !isInFullCopy(chunk)),
    { basesIn: fullCopy.index.chunks },
  );
}

/** Places the used chunks that the full copy has, and the bases of all the deltas. */
export function borrowFromFullCopy(filled: Filled, fullCopy: CopySource, table: ChunkTable, used: number[]): void {
  const { placement } = filled;
  const isUnplaced = (chunk: number): boolean => !placement.isPlaced(chunk);
  const old = new OldPacks(fullCopy.index, table, placement.withBases(used).filter(isUnplaced));
  for (const pack of old.packs) old.place(filled, pack, pack.lender ?? fullCopy.prefix);
  const isUnsound = (chunk: number): boolean => isUnplaced(chunk) || placement.baseOf(chunk) !== undefined;
  if (used.some((chunk) => placement.baseOf(chunk)?.chunks.some(isUnsound)))
    throw integrityError(
      `A delta starts from a chunk that the full copy, ${shortId(fullCopy.index.id)}, does not have`,
    );
}

async function storeDeltas(
  fill: Fill,
  { objects, placement }: Filled,
  fullCopy: CopySource,
  isPart = false,
): Promise<void> {
  const { tree, writer, signal } = fill;
  const packs = new DeltaPacks(writer, { isContent: true });
  const search = {
    old: fullCopy,
    pairs: pairFiles(tree, fullCopy.index, { isPart }),
    task: 'makeChunkDeltas',
    isSkipped: (chunk: number) => placement.isPlaced(chunk),
  } as const;
  for await (const delta of findDeltas(fill, search)) {
    const chunk = delta.chunks[0] as number;
    const { pack, offset } = await packs.add(delta.bytes, signal);
    const rawSize = tree.chunks.sizeOf(chunk);
    placement.place(
      chunk,
      placement.addBlock({ object: objects.length + pack, offset, storedSize: delta.bytes.length, rawSize }),
      0,
    );
    placement.setBase(chunk, baseOf(delta, fullCopy.index.chunks, tree.chunks));
    fill.advance(rawSize);
  }
  await packs.flush(signal);
  for (const pack of packs.packs) objects.push(pack);
}

/** Adds the base's chunks to the new version's table. */
function baseOf({ pair, oldOffsets, base }: FoundDelta, old: ChunkTable, table: ChunkTable): DeltaBase {
  const parts = partsOfRange(pair.old, oldOffsets, { start: base.offset, end: base.offset + base.length });
  const chunks = parts.map(({ chunk }) => table.adopt(old, chunk));
  return { chunks, start: parts[0]?.start ?? 0, length: base.length };
}
