import { Placement } from '../format/placement';
import { sumOf, usedChunks } from '../format/tree';
import { type IndexedObject, storedBytesOf } from '../format/version-index';
import { keyOf } from '../read/stored-version';
import { forEachParallel } from '../runtime/concurrency';
import { packsToCarry, prefixesToBorrow } from './carry-plan';
import type { CopySource, Fill, Filled } from './fill';
import { type Pack, packChunks } from './packer';
import { COPIES, UPLOADS } from './prefix-writer';

/** A pack of the previous version, with the chunks that the new one takes from it. */
interface OldPack extends IndexedObject {
  liveBytes: number;
  chunks: number[];
  chunksInBase: number[];
}

/** The packed and shared layouts: borrows or copies the packs that are still mostly in use, and packs the rest. */
export async function fillPacks(fill: Fill, layout: 'packed' | 'shared'): Promise<Filled> {
  const { tree, writer, supply, base, mayHaveDelta, signal } = fill;
  const filled: Filled = { objects: [], placement: new Placement() };
  const used = usedChunks(tree);
  const sizeOf = (chunks: number[]): number => sumOf(chunks, (chunk) => tree.chunks.sizeOf(chunk));

  if (base && base.index.layout !== 'files') {
    const packs = oldPacks(fill, base, used);
    const newBytes = sizeOf(used) - sumOf(packs, (pack) => sizeOf(pack.chunks));
    const lenders = layout === 'shared' ? lendersFor(packs, base, newBytes) : [];
    const lenderOf = ({ lender = base.prefix }: OldPack): string | undefined => lenders.find((each) => each === lender);
    const carried = packsToCarry(
      packs.filter((pack) => !lenderOf(pack)),
      layout,
    );
    const copied = new Set<OldPack>();
    await forEachParallel(carried, { concurrency: COPIES, signal }, async (pack, signal) => {
      if (!(await writer.copy(keyOf(base, pack), pack, signal))) return;
      copied.add(pack);
      fill.advance(sizeOf(pack.chunks));
    });
    for (const pack of packs) {
      const lender = lenderOf(pack);
      if (lender) fill.advance(sizeOf(pack.chunks));
      if (lender || copied.has(pack)) placeOldPack(filled, base, pack, lender);
    }
  }

  const missing = supply.cheapestOrder(used.filter((chunk) => !filled.placement.isPlaced(chunk)));
  // Apart, or a worker would fetch a whole block for the one small file in it that has no delta.
  missing.sort((a, b) => Number(mayHaveDelta(a)) - Number(mayHaveDelta(b)));
  const packing = { bodies: writer.bodies, kindOf: mayHaveDelta, signal };
  const packs = packChunks(supply.read(missing, signal), sizeOf(missing), packing);
  const weight = { of: (pack: Pack) => pack.size, most: UPLOADS.bytes };
  await forEachParallel(packs, { concurrency: UPLOADS.concurrency, weight, signal }, async (pack, signal) => {
    placeNewPack(filled, fill, pack);
    if (!(await writer.resume(pack, signal))) await writer.put(pack, pack.body, signal);
    fill.advance(sumOf(pack.blocks, (block) => block.rawSize));
  });
  return filled;
}

function oldPacks({ tree }: Fill, { index, isPresent }: CopySource, used: number[]): OldPack[] {
  const packs = index.objects.map((object): OldPack => ({ ...object, liveBytes: 0, chunks: [], chunksInBase: [] }));
  for (const chunk of used) {
    const inBase = index.chunks.find(tree.chunks, chunk);
    if (inBase === undefined) continue;
    const pack = packs[index.placement.objectOf(inBase)] as OldPack;
    pack.liveBytes += storedBytesOf(index, inBase);
    pack.chunks.push(chunk);
    pack.chunksInBase.push(inBase);
  }
  return packs.filter((pack) => pack.chunks.length > 0 && isPresent(pack));
}

function lendersFor(packs: OldPack[], base: CopySource, newBytes: number): string[] {
  const prefixes = [...base.storedBytes].map(([prefix, size]) => {
    const own = packs.filter(({ lender = base.prefix }) => lender === prefix);
    return { prefix, size, liveBytes: sumOf(own, ({ liveBytes }) => liveBytes) };
  });
  return prefixesToBorrow(prefixes, newBytes).map(({ prefix }) => prefix);
}

function placeOldPack({ objects, placement }: Filled, { index }: CopySource, pack: OldPack, lender?: string): void {
  const object = objects.push({ name: pack.name, size: pack.size, sha256: pack.sha256, lender }) - 1;
  const blocks = new Map<number, number>();
  for (let at = 0; at < pack.chunks.length; at++) {
    const inBase = pack.chunksInBase[at] as number;
    const oldBlock = index.placement.blockNumberOf(inBase);
    const block =
      blocks.get(oldBlock) ?? placement.addBlock(Object.assign(index.placement.block(oldBlock), { object }));
    blocks.set(oldBlock, block);
    placement.place(pack.chunks[at] as number, block, index.placement.startOf(inBase));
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
