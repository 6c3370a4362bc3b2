import fs from 'node:fs';
import { createEntry } from '../disk/create-entry';
import { lookAt } from '../disk/file-mark';
import { allSharing, type Sharing, shareFile } from '../disk/share-file';
import { type ChunkedFile, finderInOrder, type TreeEntry } from '../format/tree';
import { hasShapeOf } from '../local/audit';
import type { KnownFiles } from '../local/known-files';
import { breathe } from '../runtime/pace';
import type { Donor } from './donors';

interface Giver {
  root: string;
  /** Shared by the donor's files, so that a method that fails is tried once. */
  methods: Sharing[];
  find(path: string): TreeEntry | undefined;
}

/** Takes whole files from donors without copying their bytes: by clone where the file system can, else by link. */
export class FileSharer {
  /** By donor: the files that are links to its file of the same path. */
  readonly linkedInPlace = new Map<string, Set<TreeEntry>>();
  private readonly givers: Giver[] = [];
  /** By hash, the donors' files that the version does not have at the same path. Those are found by path. */
  private readonly moved = new Map<string, { giver: Giver; path: string }[]>();

  private constructor(
    private readonly known: KnownFiles,
    private readonly rehash: boolean,
  ) {}

  static async of(donors: Donor[], entries: TreeEntry[], known: KnownFiles, rehash: boolean): Promise<FileSharer> {
    const sharer = new FileSharer(known, rehash);
    for (const { root, tree } of donors.filter(({ unfinished }) => !unfinished)) {
      const giver = { root, methods: allSharing(), find: finderInOrder(tree.entries) };
      sharer.givers.push(giver);
      sharer.linkedInPlace.set(root, new Set());
      const findWanted = finderInOrder(entries);
      for (const file of tree.entries) {
        if (file.kind === 'file' && !isSameContent(findWanted(file.path), file)) {
          const [offers, offer] = [sharer.moved.get(file.sha256), { giver, path: file.path }];
          if (offers) offers.push(offer);
          else sharer.moved.set(file.sha256, [offer]);
        }
        await breathe();
      }
    }
    for (const offers of sharer.moved.values()) offers.reverse();
    return sharer;
  }

  /** Ask in the order of the entries. Each donor file is offered once, so that two names are seldom the same file. */
  async share(file: ChunkedFile, to: string, signal?: AbortSignal): Promise<boolean> {
    if (file.size === 0) return false;
    const inPlace = this.givers.find((giver) => isSameContent(giver.find(file.path), file));
    const offer = inPlace ? { giver: inPlace, path: file.path } : this.moved.get(file.sha256)?.pop();
    if (!offer) return false;
    const from = `${offer.giver.root}/${offer.path}`;
    const before = lookAt(from);
    // A file that someone made writable may be about to change.
    if (!before || !hasShapeOf(file, before, from) || before.mode & 0o222n) return false;
    const method = createEntry(file.path, () => shareFile(offer.giver.methods, from, to));
    if (!method) return false;
    if (await this.known.checkShared(file, { from, to, before }, { rehash: this.rehash, signal })) {
      if (method === 'link' && inPlace) this.linkedInPlace.get(inPlace.root)?.add(file);
      return true;
    }
    fs.unlinkSync(to);
    return false;
  }
}

function isSameContent(other: TreeEntry | undefined, { sha256 }: ChunkedFile): boolean {
  return other?.kind === 'file' && other.sha256 === sha256;
}
