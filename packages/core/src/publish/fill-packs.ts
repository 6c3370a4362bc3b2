import { Placement } from '../format/placement';
import { sumOf, totalsOf, usedChunks } from '../format/tree';
import { type Layout, mayBorrow } from '../format/version-index';
import { keyOf } from '../transfer/read/stored-version';
import { PackSink } from '../transfer/write/pack-sink';
import { packsToCarry } from './carry-plan';
import type { CopySource, Fill, Filled } from './fill';
import { type OldPack, OldPacks, planLenders } from './old-packs';

/** Stores every chunk in full: borrows or copies the packs that are still mostly in use, and packs the rest. */
export async function fillPacks(fill: Fill, layout: 'packed' | 'shared'): Promise<Filled> {
  const { tree, base, signal } = fill;
  const filled: Filled = { objects: [], placement: new Placement(tree.chunks.count) };
  if (fill.supply.scan.uncutBytes > 0) {
    await new PackSink(fill, filled).write(fill.supply.allChunks(signal), totalsOf(tree.entries).bytes);
    return filled;
  }
  const used = usedChunks(tree);
  if (base && base.index.layout !== 'files')
    await carryPacks({ ...fill, base }, filled, new OldPacks(base.index, tree.chunks, used), layout);
  await packUnplaced(fill, filled, used);
  return filled;
}

/** Borrows or copies those of the base's packs that are worth it. */
export async function carryPacks(
  fill: Fill & { base: CopySource },
  filled: Filled,
  old: OldPacks,
  layout: Exclude<Layout, 'files'>,
): Promise<void> {
  const { writer, base, signal } = fill;
  const packs = old.packs.filter(base.isPresent);
  const newBytes = old.wantedBytes - sumOf(packs, (pack) => pack.contentBytes);
  const lenderOf = mayBorrow(layout) ? planLenders(packs, base, newBytes) : () => undefined;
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
    if (lender || copied.has(pack)) old.place(filled, pack, lender);
  }
}

export function packUnplaced(fill: Fill, filled: Filled, used: number[]): Promise<void> {
  const { tree, supply, mayHaveDelta } = fill;
  const chunks = supply.cheapestOrder(used.filter((chunk) => !filled.placement.isPlaced(chunk)));
  // Keep the two kinds apart, or a worker would fetch a whole block for the one small file in it that has no delta.
  chunks.sort((a, b) => Number(mayHaveDelta(a)) - Number(mayHaveDelta(b)));
  const bytes = sumOf(chunks, (chunk) => tree.chunks.sizeOf(chunk));
  return new PackSink(fill, filled).write([{ chunks }], bytes);
}
