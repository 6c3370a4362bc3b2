import { Placement } from '../format/placement';
import { sumOf, type Tree, usedChunks } from '../format/tree';
import { type IndexedObject, storedBytesOf } from '../format/version-index';
import { keyOf } from '../read/stored-version';
import { packsToCarry, prefixesToBorrow } from './carry-plan';
import type { CopySource, Fill, Filled } from './fill';
import { type Pack, packChunks } from './packer';

/** A pack of the previous version, with the chunks that the new one takes from it. */
interface OldPack extends IndexedObject {
  liveBytes: number;
  contentBytes: number;
  /** By their numbers in the previous version, in whose order those of a block come together. */
  chunksInBase: number[];
}

/** The packed and shared layouts: borrows or copies the packs that are still mostly in use, and packs the rest. */
export async function fillPacks(fill: Fill, layout: 'packed' | 'shared'): Promise<Filled> {
  const { tree, writer, supply, base, mayHaveDelta, signal } = fill;
  const filled: Filled = { objects: [], placement: new Placement(tree.chunks.count) };
  const used = usedChunks(tree);
  const sizeOf = (chunks: number[]): number => sumOf(chunks, (chunk) => tree.chunks.sizeOf(chunk));

  if (base && base.index.layout !== 'files') {
    const { packs, ownNumbers } = oldPacks(tree, base, used);
    const newBytes = sizeOf(used) - sumOf(packs, (pack) => pack.contentBytes);
    const lenders = layout === 'shared' ? lendersFor(packs, base, newBytes) : [];
    const lenderOf = ({ lender = base.prefix }: OldPack): string | undefined => lenders.find((each) => each === lender);
    const carried = packsToCarry(
      packs.filter((pack) => !lenderOf(pack)),
      layout,
    );
    const copied = new Set<OldPack>();
    await writer.copying(carried, signal, async (pack, signal) => {
      if (!(await writer.copy(keyOf(base, pack), pack, signal))) return;
      copied.add(pack);
      fill.advance(pack.contentBytes);
    });
    for (const pack of packs) {
      const lender = lenderOf(pack);
      if (lender) fill.advance(pack.contentBytes);
      if (lender || copied.has(pack)) placeOldPack(filled, base, ownNumbers, pack, lender);
    }
  }

  const missing = supply.cheapestOrder(used.filter((chunk) => !filled.placement.isPlaced(chunk)));
  // Apart, or a worker would fetch a whole block for the one small file in it that has no delta.
  missing.sort((a, b) => Number(mayHaveDelta(a)) - Number(mayHaveDelta(b)));
  await writer.uploading(
    packChunks(missing, fill),
    ({ size }) => size,
    signal,
    async (pack, signal) => {
      placeNewPack(filled, fill, pack);
      if (!(await writer.resume(pack, signal))) await writer.put(pack, pack.body, signal);
      fill.advance(sumOf(pack.blocks, (block) => block.rawSize));
    },
  );
  return filled;
}

/** `ownNumbers` has, for each chunk of the base that is still in use, its number in the new version. */
function oldPacks({ chunks }: Tree, base: CopySource, used: number[]): { packs: OldPack[]; ownNumbers: Int32Array } {
  const { index } = base;
  const ownNumbers = new Int32Array(index.chunks.count).fill(-1);
  for (const chunk of used) {
    const inBase = index.chunks.find(chunks, chunk);
    if (inBase !== undefined) ownNumbers[inBase] = chunk;
  }
  const packs = index.objects.map(
    ({ name, size, sha256, lender }): OldPack => ({
      name,
      size,
      sha256,
      lender,
      liveBytes: 0,
      contentBytes: 0,
      chunksInBase: [],
    }),
  );
  for (let inBase = 0; inBase < ownNumbers.length; inBase++) {
    if (ownNumbers[inBase] === -1) continue;
    const pack = packs[index.placement.objectOf(inBase)] as OldPack;
    pack.liveBytes += storedBytesOf(index, inBase);
    pack.contentBytes += index.chunks.sizeOf(inBase);
    pack.chunksInBase.push(inBase);
  }
  return { packs: packs.filter((pack) => pack.contentBytes > 0 && base.isPresent(pack)), ownNumbers };
}

function lendersFor(packs: OldPack[], base: CopySource, newBytes: number): string[] {
  const prefixes = [...base.storedBytes].map(([prefix, size]) => {
    const own = packs.filter(({ lender = base.prefix }) => lender === prefix);
    return { prefix, size, liveBytes: sumOf(own, ({ liveBytes }) => liveBytes) };
  });
  return prefixesToBorrow(prefixes, newBytes).map(({ prefix }) => prefix);
}

function placeOldPack(
  { objects, placement }: Filled,
  { index }: CopySource,
  ownNumbers: Int32Array,
  pack: OldPack,
  lender?: string,
): void {
  const object = objects.push({ name: pack.name, size: pack.size, sha256: pack.sha256, lender }) - 1;
  let [oldBlock, block] = [-1, -1];
  for (const inBase of pack.chunksInBase) {
    if (index.placement.blockNumberOf(inBase) !== oldBlock) {
      oldBlock = index.placement.blockNumberOf(inBase);
      const { offset, storedSize, rawSize } = index.placement.block(oldBlock);
      block = placement.addBlock({ object, offset, storedSize, rawSize });
    }
    placement.place(ownNumbers[inBase] as number, block, index.placement.startOf(inBase));
  }
}

function placeNewPack({ objects, placement }: Filled, { tree }: Fill, { name, size, sha256, blocks }: Pack): void {
  const object = objects.push({ name, size, sha256 }) - 1;
  for (const { chunks, ...extent } of blocks) {
    const block = placement.addBlock({ object, ...extent });
    let start = 0;
    for (const chunk of chunks) {
      placement.place(chunk, block, start);
      start += tree.chunks.sizeOf(chunk);
    }
  }
}
