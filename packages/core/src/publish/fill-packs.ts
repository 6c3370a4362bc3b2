import { Placement } from '../format/placement';
import { sumOf, usedChunks } from '../format/tree';
import type { IndexedObject } from '../format/version-index';
import { forEachParallel } from '../runtime/concurrency';
import { packsToCarry } from './carry-plan';
import type { CopySource, Fill, Filled } from './fill';
import { type Pack, packChunks } from './packer';
import { UPLOADS } from './prefix-writer';

/** A pack of the previous version, with the chunks that the new one takes from it. */
interface OldPack extends IndexedObject {
  liveBytes: number;
  chunks: number[];
  chunksInBase: number[];
}

/** The packed layout: copies the packs that are still mostly in use, and packs the rest. */
export async function fillPacks(fill: Fill): Promise<Filled> {
  const { tree, writer, supply, base, signal } = fill;
  const filled: Filled = { objects: [], placement: new Placement() };
  const used = usedChunks(tree);
  const sizeOf = (chunks: number[]): number => sumOf(chunks, (chunk) => tree.chunks.sizeOf(chunk));

  if (base?.index.layout === 'packed') {
    const carried = packsToCarry(oldPacks(fill, base, used));
    const copied = new Set<OldPack>();
    await forEachParallel(carried, { concurrency: UPLOADS.concurrency, signal }, async (pack, signal) => {
      if (!(await writer.copy(`${base.prefix}/${pack.name}`, pack, signal))) return;
      copied.add(pack);
      fill.advance(sizeOf(pack.chunks));
    });
    for (const pack of carried) if (copied.has(pack)) placeOldPack(filled, base, pack);
  }

  const missing = supply.cheapestOrder(used.filter((chunk) => !filled.placement.isPlaced(chunk)));
  const packs = packChunks(supply.read(missing, signal), sizeOf(missing), writer.bodies, signal);
  const weight = { of: (pack: Pack) => pack.size, most: UPLOADS.bytes };
  await forEachParallel(packs, { concurrency: UPLOADS.concurrency, weight, signal }, async (pack, signal) => {
    placeNewPack(filled, fill, pack);
    if (!(await writer.resume(pack, signal))) await writer.put(pack, pack.body, signal);
    fill.advance(sumOf(pack.blocks, (block) => block.rawSize));
  });
  return filled;
}

function oldPacks({ tree }: Fill, { index, present }: CopySource, used: number[]): OldPack[] {
  const packs = index.objects.map((object): OldPack => ({ ...object, liveBytes: 0, chunks: [], chunksInBase: [] }));
  for (const chunk of used) {
    const inBase = index.chunks.find(tree.chunks.hashOf(chunk));
    if (inBase === undefined) continue;
    const block = index.placement.block(index.placement.blockNumberOf(inBase));
    const pack = packs[block.object] as OldPack;
    pack.liveBytes += (block.storedSize * tree.chunks.sizeOf(chunk)) / block.rawSize;
    pack.chunks.push(chunk);
    pack.chunksInBase.push(inBase);
  }
  return packs.filter(({ name }) => present.has(name));
}

function placeOldPack({ objects, placement }: Filled, { index }: CopySource, pack: OldPack): void {
  const object = objects.push({ name: pack.name, size: pack.size, sha256: pack.sha256 }) - 1;
  const blocks = new Map<number, number>();
  for (const [at, chunk] of pack.chunks.entries()) {
    const inBase = pack.chunksInBase[at] as number;
    const oldBlock = index.placement.blockNumberOf(inBase);
    const block = blocks.get(oldBlock) ?? placement.addBlock({ ...index.placement.block(oldBlock), object });
    blocks.set(oldBlock, block);
    placement.place(chunk, block, index.placement.startOf(inBase));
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
