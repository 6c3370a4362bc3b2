import { throwIfAborted } from '../../errors';
import type { ChunkedFile } from '../../format/tree';
import { batchesOf, forEachParallel } from '../../runtime/concurrency';
import type { Runner } from '../context';
import type { EmptyEntry } from '../tasks/preallocation';
import { modeOf } from './wanted-chunks';

const ENTRIES_PER_BATCH = 256;

/** What has to be there before chunks are written: folders, and files that are all holes so far. */
export class Preallocation {
  /** Those at one depth can be made side by side, once those above them are there. */
  private byDepth: EmptyEntry[][] = [];

  constructor(private readonly root: string) {}

  addFolder(path: string): void {
    this.add({ path });
  }

  /** It is writable until it has been verified. */
  addFile(file: ChunkedFile): void {
    const { path, size } = file;
    this.add({ path, file: { size, mode: modeOf(file) | (size > 0 ? 0o200 : 0) } });
  }

  /** Makes those that were added since the last call. */
  async make(runner: Runner, signal: AbortSignal | undefined): Promise<void> {
    const { root, byDepth } = this;
    this.byDepth = [];
    for (const level of byDepth) {
      const batches = batchesOf(level ?? [], ENTRIES_PER_BATCH);
      await forEachParallel(batches, { concurrency: 2 * runner.size, signal }, (entries, signal) => {
        throwIfAborted(signal);
        return runner.run('preallocate', { root, entries });
      });
    }
  }

  private add(entry: EmptyEntry): void {
    const depth = entry.path.split('/').length - 1;
    this.byDepth[depth] ??= [];
    this.byDepth[depth].push(entry);
  }
}
