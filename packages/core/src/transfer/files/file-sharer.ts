import fs from 'node:fs';
import { KIB } from '../../format/limits';
import { type ChunkedFile, finderInOrder, type TreeEntry } from '../../format/tree';
import { batchesOf, mapAhead } from '../../runtime/concurrency';
import { yieldToEventLoop } from '../../runtime/pace';
import type { ReusableVersion } from '../read/local-source';
import type { Shared, SharingOffer } from '../tasks/sharing';
import type { Hashing } from './file-content';
import type { Preallocation } from './preallocation';

/** More would keep the calling thread from its event loop. */
const FILES_PER_BATCH = 256;
/** What a link counts for as work. Threads gained nothing on 10,000, and a fifth on 100,000. */
const BYTES_PER_LINK = KIB;

/** Whether `to`, which was linked or cloned from `from` between these two marks, has the file's content. */
export type CheckShared = (
  file: ChunkedFile,
  names: { from: string; to: string } & Omit<Shared, 'method'>,
) => Promise<boolean>;

interface SearchableVersion {
  root: string;
  find(path: string): TreeEntry | undefined;
}

/** Takes whole files from local versions without copying their bytes: by clone where the file system can, else by link. */
export class FileSharer {
  /** For each reusable version's folder, the files that are links to its file of the same path. */
  readonly linkedInPlace = new Map<string, Set<TreeEntry>>();
  private readonly reusable: SearchableVersion[] = [];
  /** The reusable files that the new version does not have at the same path, by their hash. */
  private readonly moved = new Map<string, { local: SearchableVersion; path: string }[]>();

  private constructor(private readonly check: CheckShared) {}

  static async of(reusable: ReusableVersion[], entries: TreeEntry[], check: CheckShared): Promise<FileSharer> {
    const sharer = new FileSharer(check);
    for (const { root, tree } of reusable.filter(({ unfinished }) => !unfinished)) {
      const local = { root, find: finderInOrder(tree.entries) };
      sharer.reusable.push(local);
      sharer.linkedInPlace.set(root, new Set());
      const findWanted = finderInOrder(entries);
      for (const file of tree.entries) {
        if (file.kind === 'file' && !isSameContent(findWanted(file.path), file)) {
          const offers = sharer.moved.get(file.sha256);
          const offer = { local, path: file.path };
          if (offers) offers.push(offer);
          else sharer.moved.set(file.sha256, [offer]);
        }
        await yieldToEventLoop();
      }
    }
    for (const offers of sharer.moved.values()) offers.reverse();
    return sharer;
  }

  /** Puts under `root` those of the files that a reusable version has, and returns the rest. Both are in the order of the entries. */
  async share(
    root: string,
    files: ChunkedFile[],
    folders: Preallocation,
    { transfer, signal }: Hashing,
  ): Promise<ChunkedFile[]> {
    if (this.reusable.length === 0) return files;
    const runner = transfer.runnerFor({ bytes: files.length * BYTES_PER_LINK, files: 0 });
    await folders.make(runner, signal);
    const batches = mapAhead(
      batchesOf(files, FILES_PER_BATCH),
      { concurrency: 2 * runner.size, signal },
      async (some) => {
        const batch = some.map((file) => ({ file, offer: this.offerFor(file) }));
        const offers = batch.flatMap(({ offer }) => offer ?? []);
        const results = offers.length > 0 ? (await runner.run('shareFiles', { root, offers })).reverse() : [];
        return batch.map(({ file, offer }) => ({ file, offer, shared: offer && results.pop() }));
      },
    );
    const rest: ChunkedFile[] = [];
    for await (const batch of batches) {
      for (const { file, offer, shared } of batch) {
        if (!(offer && shared && (await this.accept(root, file, offer, shared)))) rest.push(file);
        await yieldToEventLoop(signal);
      }
    }
    return rest;
  }

  /** Ask in the order of the entries. Each reusable file is offered once, so that two names are seldom the same file. */
  private offerFor(file: ChunkedFile): SharingOffer | undefined {
    const { path, size, executable } = file;
    if (size === 0) return undefined;
    const inPlace = this.reusable.find((local) => isSameContent(local.find(path), file));
    const found = inPlace ? { local: inPlace, path } : this.moved.get(file.sha256)?.pop();
    return found && { fromRoot: found.local.root, from: found.path, path, size, executable };
  }

  /** Deletes the new name if its content is wrong. */
  private async accept(
    root: string,
    file: ChunkedFile,
    { fromRoot, from }: SharingOffer,
    { method, before, after }: Shared,
  ): Promise<boolean> {
    const names = { from: `${fromRoot}/${from}`, to: `${root}/${file.path}`, before, after };
    const isWhole = await this.check(file, names);
    if (!isWhole) fs.rmSync(names.to, { force: true });
    else if (method === 'link' && from === file.path) this.linkedInPlace.get(fromRoot)?.add(file);
    return isWhole;
  }
}

function isSameContent(other: TreeEntry | undefined, { sha256 }: ChunkedFile): boolean {
  return other?.kind === 'file' && other.sha256 === sha256;
}
