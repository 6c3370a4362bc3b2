import { type Part, partFileName } from '../format/part';
import { Placement } from '../format/placement';
import { type ChunkedFile, filesOf, sumOf, usedChunks } from '../format/tree';
import type { Layout } from '../format/version-index';
import { packsToRelyOn } from '../publish/carry-plan';
import { fileObjects, placedInFiles } from '../publish/file-objects';
import type { Fill, Filled } from '../publish/fill';
import { uploadFiles } from '../publish/fill-files';
import { packUnplaced } from '../publish/fill-packs';
import { OldPacks } from '../publish/old-packs';

/** Uploads, into the draft's prefix, what its base lacks. The commit does all the copying. */
export async function fillPart(fill: Fill, layout: Layout, attempt: string): Promise<Part> {
  const index =
    layout === 'files'
      ? { ...fill.tree, layout, ...(await uploadNewFiles(fill, attempt)) }
      : { ...fill.tree, layout: 'shared' as const, ...(await uploadNewChunks(fill)) };
  return { attempt, index };
}

async function uploadNewChunks(fill: Fill): Promise<Filled> {
  const { tree, base } = fill;
  const filled: Filled = { objects: [], placement: new Placement(tree.chunks.count) };
  const used = usedChunks(tree);
  if (base) {
    const old = new OldPacks(base.index, tree.chunks, used);
    for (const pack of packsToRelyOn(old.packs.filter(base.isPresent))) {
      old.place(filled, pack, pack.lender ?? base.prefix);
      fill.advance(pack.contentBytes);
    }
  }
  await packUnplaced(fill, filled, used);
  return filled;
}

async function uploadNewFiles(fill: Fill, attempt: string): Promise<Filled> {
  const { objectOf, identityOf, oldKeyOf } = await fileObjects(fill.base);
  const files = filesOf(fill.tree.entries);
  const distinct = [
    ...new Map(files.filter((file) => !oldKeyOf(file)).map((file) => [identityOf(file), file])).values(),
  ];
  const sizeOf = ({ size }: ChunkedFile): number => size;
  fill.advance(sumOf(files, sizeOf) - sumOf(distinct, sizeOf));
  await uploadFiles(fill, distinct, (file) => ({ ...objectOf(file), name: partFileName(attempt, identityOf(file)) }));
  return placedInFiles(fill.tree);
}
