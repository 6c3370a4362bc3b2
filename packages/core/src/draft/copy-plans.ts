// Where each object of a draft's version is copied from: a part, or the draft's base.
import { quote, SnapsetError } from '../errors';
import type { ChunkTable } from '../format/chunk-table';
import { type Part, partFileName } from '../format/part';
import { Placement } from '../format/placement';
import { type ChunkedFile, filesOf, sumOf, type Tree, type TreeEntry, usedChunks } from '../format/tree';
import type { IndexedObject } from '../format/version-index';
import type { Destination } from '../publish/content';
import { fileObjects, placedInFiles } from '../publish/file-objects';
import type { Filled } from '../publish/fill';
import { borrowFromFullCopy, changedChunksIn } from '../publish/fill-deltas';
import { OldPacks, planLenders } from '../publish/old-packs';
import { damagedPart } from '../transfer/read/stored-parts';
import { keyOf } from '../transfer/read/stored-version';
import type { NewObject } from '../transfer/write/prefix-writer';

export interface Copy {
  from: string;
  object: NewObject;
}

export type DraftBases = Partial<Pick<Destination, 'base' | 'fullCopy'>>;

export interface CopyPlan {
  /** `merged` is the part as the version numbers it. Nothing of `part` is kept. */
  add(name: string, part: Part, merged: { entries: TreeEntry[]; chunks: number[] }): void;
  /** `openBases` is called only if the parts rely on an earlier version. */
  finish(tree: Tree, openBases: () => Promise<DraftBases>): Promise<Filled & DraftBases & { copies: Copy[] }>;
}

/** Gives the key of an object that a listing of the draft's prefix showed, at its right size. */
export type FindUpload = (object: Pick<IndexedObject, 'name' | 'size'>) => string | undefined;

export function packsPlan(layout: 'packed' | 'shared', chunks: ChunkTable, findUpload: FindUpload): CopyPlan {
  const filled: Filled = { objects: [], placement: new Placement() };
  // Two packs may have the same bytes and be cut differently. The index then lists both, and one copy serves them.
  const copies = new Map<string, Copy>();
  const copy = (from: string, { name, size, sha256 }: IndexedObject): unknown =>
    copies.set(name, { from, object: { name, size, sha256 } });
  const unplaced = (some: number[]): number[] => some.filter((chunk) => !filled.placement.isPlaced(chunk));
  return {
    add(name, { index }, merged) {
      const own = new OldPacks(index, chunks, unplaced(merged.chunks), { basesIn: index.chunks });
      for (const pack of own.packs.filter(({ lender }) => lender === undefined)) {
        const from = findUpload(pack);
        if (!from) throw damagedPart(name, `Its object ${quote(pack.name)} is missing, or has the wrong size`);
        own.place(filled, pack);
        copy(from, pack);
      }
    },
    async finish(tree, openBases) {
      const used = usedChunks(tree);
      const wanted = unplaced(used);
      const { base, fullCopy } =
        wanted.length > 0 || filled.placement.hasDeltas ? await openBases() : ({} as DraftBases);
      if (base) {
        // If the base is the full copy itself and no part has a delta, the version borrows as in the shared layout.
        const isOnFullCopy = fullCopy && (filled.placement.hasDeltas || fullCopy.prefix !== base.prefix);
        const old = isOnFullCopy
          ? changedChunksIn(base, fullCopy, chunks, wanted)
          : new OldPacks(base.index, chunks, wanted);
        const packs = old.packs.filter(base.isPresent);
        const newBytes = sumOf(filled.objects, ({ size }) => size);
        const lenderOf = layout === 'shared' ? planLenders(packs, base, newBytes) : () => undefined;
        for (const pack of packs) {
          old.place(filled, pack, lenderOf(pack));
          if (!lenderOf(pack)) copy(keyOf(base, pack), pack);
        }
        if (isOnFullCopy) borrowFromFullCopy(filled, fullCopy, chunks, used);
      }
      const lacksAny = (some: number[]): boolean => unplaced(filled.placement.withBases(some)).length > 0;
      const lacking = (file: ChunkedFile): boolean => lacksAny(file.chunks);
      if (lacksAny(used)) throw contentIsGone(filesOf(tree.entries).find(lacking) as ChunkedFile);
      return { ...filled, copies: [...copies.values()], base, fullCopy };
    },
  };
}

export async function filesPlan(findUpload: FindUpload): Promise<CopyPlan> {
  const { objectOf, identityOf } = await fileObjects(undefined);
  const copies: Copy[] = [];
  const wanted: ChunkedFile[] = [];
  return {
    add(_name, { attempt }, { entries }) {
      for (const file of filesOf(entries)) {
        const from = findUpload({ name: partFileName(attempt, identityOf(file)), size: file.size });
        if (from) copies.push({ from, object: objectOf(file) });
        else wanted.push(file);
      }
    },
    async finish(tree, openBases) {
      const base = wanted.length > 0 ? (await openBases()).base : undefined;
      const { oldKeyOf } = await fileObjects(base);
      for (const file of wanted) {
        const from = oldKeyOf(file);
        if (!from) throw contentIsGone(file);
        copies.push({ from, object: objectOf(file) });
      }
      return { ...placedInFiles(tree), copies, base };
    },
  };
}

function contentIsGone({ path }: ChunkedFile): SnapsetError {
  return new SnapsetError('integrity', `The store no longer has the content of ${quote(path)}`, {
    hint: 'Add its part again under another name, and commit with --omit for the old one; or abort the draft.',
  });
}
