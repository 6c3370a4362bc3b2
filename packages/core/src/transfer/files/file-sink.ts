import type { Mark } from '../../disk/file-mark';
import { type ChunkedFile, chunksOf, type Tree } from '../../format/tree';
import type { Runner, TransferContext } from '../context';
import type { ChunkSink, Delivery, DeliveryResult } from '../read/chunk-source';
import type { PieceToWrite, Place } from '../tasks/writing';
import { FileChecks } from './file-checks';
import type { Preallocation } from './preallocation';
import { modeOf, type WantedChunks } from './wanted-chunks';

/** Writes each chunk wherever the files of a version need it. */
export class FileSink implements ChunkSink {
  readonly runner: Runner;
  /** Each file that has been written and verified. */
  readonly made: { file: ChunkedFile; mark: Mark }[] = [];
  private readonly checks: FileChecks;
  /** Resolves once the folders and the files to write into are there. */
  private readonly ready: Promise<void>;

  constructor(
    context: TransferContext,
    private readonly root: string,
    private readonly tree: Tree,
    private readonly wanted: WantedChunks,
    preallocation: Preallocation,
    signal: AbortSignal | undefined,
  ) {
    this.runner = context.runnerFor({ bytes: wanted.diskBytes, files: wanted.files.length });
    // The folders are made while the first requests are on their way.
    this.ready = preallocation.make(this.runner, signal);
    this.ready.catch(() => {}); // The next write reports it, or `finish` does.
    this.checks = new FileChecks(root, this.runner, (file, mark) => this.made.push({ file, mark }), signal);
    for (const { file, present } of wanted.resumed) {
      for (const { offset, size } of chunksOf(tree, file))
        if (present.has(offset)) this.checks.wrote(file, offset, offset + size);
    }
  }

  get missingBytes(): number {
    return this.wanted.missingBytes;
  }

  wants(chunk: number): boolean {
    return this.wanted.wants(chunk);
  }

  missing(): number[][] {
    return this.wanted.downloadGroups(this.runner.size);
  }

  async write({ pieces, buffer, name, checkEach }: Delivery): Promise<DeliveryResult> {
    const { root, tree, wanted } = this;
    const takenChunks: ReturnType<WantedChunks['take']>[] = [];
    const checked: number[] = [];
    const toWrite = pieces.map(({ from, start, end, rawSize, chunks }): PieceToWrite => {
      const own = chunks.flatMap(({ chunk, start }) => {
        if (!wanted.wants(chunk)) return [];
        const check = checkEach || wanted.needsOwnCheck(chunk);
        const taken = wanted.take(chunk);
        takenChunks.push(taken);
        if (check) checked.push(chunk);
        return { start, size: tree.chunks.sizeOf(chunk), check, places: taken.destinations.map(placeOf) };
      });
      return { from, start, end, rawSize, chunks: own };
    });
    const order = { root, name, pieces: toWrite, hashes: tree.chunks.hashesOf(checked) };
    await this.ready;
    const { sound, marks, damage } = await this.runner.run('writePieces', order, buffer);

    const result = { bytes: 0, wrong: 0, damage };
    marks.reverse();
    for (const [at, taken] of takenChunks.entries()) {
      const size = tree.chunks.sizeOf(taken.chunk);
      if (!sound[at]) {
        wanted.giveBack(taken);
        result.wrong++;
        continue;
      }
      result.bytes += size;
      for (const { file, offset } of taken.destinations) {
        const mark = file.chunks.length === 1 ? marks.pop() : this.checks.wrote(file, offset, offset + size);
        if (mark) this.made.push({ file, mark });
      }
    }
    return result;
  }

  async finish(): Promise<void> {
    await this.ready;
    await this.checks.finish();
  }

  /** Call this after a failure. It waits until nothing is being done to the files. */
  async abandon(): Promise<void> {
    await Promise.allSettled([this.ready, this.checks.abandon()]);
  }
}

function placeOf({ file, offset, mayBeDirty }: { file: ChunkedFile; offset: number; mayBeDirty: boolean }): Place {
  return file.chunks.length === 1 ? { path: file.path, mode: modeOf(file) } : { path: file.path, offset, mayBeDirty };
}
