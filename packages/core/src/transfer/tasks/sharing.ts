import { createEntry } from '../../disk/create-entry';
import { lookAt, type Mark, markOf } from '../../disk/file-mark';
import { type FileShape, hasFileShape } from '../../disk/file-shape';
import { allSharing, type Sharing, shareFile } from '../../disk/share-file';
import { breathe } from '../../runtime/pace';

/** A donor's file at `from`, for the version's at `path`. */
export interface Offer extends FileShape {
  donorRoot: string;
  from: string;
  path: string;
}

/** With the marks of the old name just before, and of the new one just after. */
export interface Shared {
  method: Sharing;
  before: Mark;
  after: Mark;
}

/** Clones or links each file that has the right shape. Its content is the caller's to check. */
export async function shareFiles({ root, offers }: { root: string; offers: Offer[] }): Promise<(Shared | undefined)[]> {
  const methodsByDonor = new Map<string, Sharing[]>();
  const results: (Shared | undefined)[] = [];
  for (const offer of offers) {
    const methods = methodsByDonor.get(offer.donorRoot) ?? allSharing();
    methodsByDonor.set(offer.donorRoot, methods);
    results.push(shareOne(root, offer, methods));
    await breathe();
  }
  return results;
}

function shareOne(root: string, offer: Offer, methods: Sharing[]): Shared | undefined {
  const [from, to] = [`${offer.donorRoot}/${offer.from}`, `${root}/${offer.path}`];
  const before = lookAt(from);
  // A file that someone made writable may be about to change.
  if (!before || !hasFileShape(offer, before) || before.mode & 0o222n) return undefined;
  const method = createEntry(offer.path, () => shareFile(methods, from, to));
  const after = method && lookAt(to);
  return after && { method, before: markOf(before), after: markOf(after) };
}
