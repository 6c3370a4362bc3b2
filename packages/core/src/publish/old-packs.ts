import type { ChunkTable } from '../format/chunk-table';
import { sumOf } from '../format/tree';
import { type IndexedObject, storedBytesOf, type VersionIndex } from '../format/version-index';
import { prefixesToBorrow } from './carry-plan';
import type { CopySource, Filled } from './fill';

/** A pack of an earlier index, with the chunks that the new one takes from it. */
export interface OldPack extends IndexedObject {
  /** The stored bytes of this pack that the new index uses, and that the earlier index uses. */
  liveBytes: number;
  liveBytesBefore: number;
  contentBytes: number;
  /** By their numbers in the earlier index, in whose order those of a block come together. */
  oldChunks: number[];
}

/** Where an earlier index has some of the chunks of a new one. */
export class OldPacks {
  /** Those that have any. */
  readonly packs: OldPack[];
  /** The size of all the chunks that are wanted, whether the earlier index has them or not. */
  readonly wantedBytes: number;
  /** For each earlier chunk that is wanted, its new number. */
  private readonly newNumbers: Int32Array;

  constructor(
    private readonly old: VersionIndex,
    private readonly chunks: ChunkTable,
    wanted: number[],
    /** A chunk that is stored as a delta counts only if this table has all of its base. */
    { basesIn }: { basesIn?: ChunkTable } = {},
  ) {
    const hasBase = (oldChunk: number): boolean =>
      old.placement.baseOf(oldChunk)?.chunks.every((base) => basesIn?.find(old.chunks, base) !== undefined) ?? true;
    this.wantedBytes = sumOf(wanted, (chunk) => chunks.sizeOf(chunk));
    this.newNumbers = new Int32Array(old.chunks.count).fill(-1);
    for (const chunk of wanted) {
      const oldChunk = old.chunks.find(chunks, chunk);
      if (oldChunk !== undefined && hasBase(oldChunk)) this.newNumbers[oldChunk] = chunk;
    }
    const packs = old.objects.map(
      ({ name, size, sha256, lender }): OldPack => ({
        name,
        size,
        sha256,
        lender,
        liveBytes: 0,
        liveBytesBefore: 0,
        contentBytes: 0,
        oldChunks: [],
      }),
    );
    for (let oldChunk = 0; oldChunk < old.chunks.count; oldChunk++) {
      const pack = packs[old.placement.objectOf(oldChunk)] as OldPack;
      const storedBytes = storedBytesOf(old, oldChunk);
      pack.liveBytesBefore += storedBytes;
      if (this.newNumbers[oldChunk] === -1) continue;
      pack.liveBytes += storedBytes;
      pack.contentBytes += old.chunks.sizeOf(oldChunk);
      pack.oldChunks.push(oldChunk);
    }
    this.packs = packs.filter((pack) => pack.contentBytes > 0);
  }

  /** Lists the pack in the new index: as borrowed from `lender`, or else as a copy. The bases of its deltas are left to be placed. */
  place({ objects, placement }: Filled, pack: OldPack, lender?: string): void {
    const { old } = this;
    const object = objects.push({ name: pack.name, size: pack.size, sha256: pack.sha256, lender }) - 1;
    let oldBlock = -1;
    let block = -1;
    for (const oldChunk of pack.oldChunks) {
      if (old.placement.blockNumberOf(oldChunk) !== oldBlock) {
        oldBlock = old.placement.blockNumberOf(oldChunk);
        const { offset, storedSize, rawSize } = old.placement.block(oldBlock);
        block = placement.addBlock({ object, offset, storedSize, rawSize });
      }
      const chunk = this.newNumbers[oldChunk] as number;
      placement.place(chunk, block, old.placement.startOf(oldChunk));
      const base = old.placement.baseOf(oldChunk);
      if (base)
        placement.setBase(chunk, { ...base, chunks: base.chunks.map((each) => this.chunks.adopt(old.chunks, each)) });
    }
  }
}

/** Plans the shared layout. The result gives the prefix to borrow a pack from, if that is worthwhile. */
export function planLenders(
  packs: OldPack[],
  base: CopySource,
  newBytes: number,
): (pack: OldPack) => string | undefined {
  const prefixOf = ({ lender = base.prefix }: OldPack): string => lender;
  const prefixes = [...base.storedBytes].map(([prefix, size]) => {
    const own = packs.filter((pack) => prefixOf(pack) === prefix);
    return { prefix, size, liveBytes: sumOf(own, ({ liveBytes }) => liveBytes) };
  });
  const lenders = prefixesToBorrow(prefixes, newBytes).map(({ prefix }) => prefix);
  return (pack) => lenders.find((lender) => lender === prefixOf(pack));
}
