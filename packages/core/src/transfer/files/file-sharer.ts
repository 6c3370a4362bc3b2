import fs from 'node:fs';
import { KIB } from '../../format/limits';
import { type ChunkedFile, finderInOrder, type TreeEntry } from '../../format/tree';
import type { Donor } from '../../install/reusable-versions';
import type { KnownFiles } from '../../local/known-files';
import { batchesOf, mapAhead } from '../../runtime/concurrency';
import { breathe } from '../../runtime/pace';
import { Crew } from '../../workers/task-runner';
import type { Offer, Shared } from '../tasks/sharing';
import type { Hashing } from './file-content';
import type { Blanks } from './preallocation';

/** More would keep the calling thread from its event loop. */
const FILES_A_BATCH = 256;
/** What a link counts for as work. Threads gained nothing on 10,000, and a fifth on 100,000. */
const BYTES_A_LINK = KIB;

interface Giver {
  root: string;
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
      const giver = { root, find: finderInOrder(tree.entries) };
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

  /** Puts under `root` those of the files that a donor has, and returns the rest. Both are in the order of the entries. */
  async share(
    root: string,
    files: ChunkedFile[],
    folders: Blanks,
    { staffing, signal }: Hashing,
  ): Promise<ChunkedFile[]> {
    if (this.givers.length === 0) return files;
    const crew = new Crew(staffing, { bytes: files.length * BYTES_A_LINK, files: 0 });
    await folders.make(crew, signal);
    const batches = mapAhead(batchesOf(files, FILES_A_BATCH), { concurrency: 2 * crew.size, signal }, async (some) => {
      const batch = some.map((file) => ({ file, offer: this.offerFor(file) }));
      const offers = batch.flatMap(({ offer }) => offer ?? []);
      const results = offers.length > 0 ? (await crew.run('shareFiles', { root, offers })).reverse() : [];
      return batch.map(({ file, offer }) => ({ file, offer, shared: offer && results.pop() }));
    });
    const rest: ChunkedFile[] = [];
    for await (const batch of batches) {
      for (const { file, offer, shared } of batch) {
        if (!(offer && shared && (await this.accept(root, file, offer, shared, signal)))) rest.push(file);
        await breathe(signal);
      }
    }
    return rest;
  }

  /** Ask in the order of the entries. Each donor file is offered once, so that two names are seldom the same file. */
  private offerFor(file: ChunkedFile): Offer | undefined {
    const { path, size, executable } = file;
    if (size === 0) return undefined;
    const inPlace = this.givers.find((giver) => isSameContent(giver.find(path), file));
    const found = inPlace ? { giver: inPlace, path } : this.moved.get(file.sha256)?.pop();
    return found && { donorRoot: found.giver.root, from: found.path, path, size, executable };
  }

  /** Deletes the new name if its content is wrong. */
  private async accept(
    root: string,
    file: ChunkedFile,
    { donorRoot, from }: Offer,
    { method, before, after }: Shared,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const names = { from: `${donorRoot}/${from}`, to: `${root}/${file.path}`, before, after };
    const isWhole = await this.known.checkShared(file, names, { rehash: this.rehash, signal });
    if (!isWhole) fs.rmSync(names.to, { force: true });
    else if (method === 'link' && from === file.path) this.linkedInPlace.get(donorRoot)?.add(file);
    return isWhole;
  }
}

function isSameContent(other: TreeEntry | undefined, { sha256 }: ChunkedFile): boolean {
  return other?.kind === 'file' && other.sha256 === sha256;
}
