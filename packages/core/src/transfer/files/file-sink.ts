import type { Mark } from '../../disk/file-mark';
import { type ChunkedFile, chunksOf, type Tree } from '../../format/tree';
import type { Crew } from '../../workers/task-runner';
import type { Piece } from '../read/spans';
import type { PieceToWrite, Place } from '../tasks/writing';
import { FileChecks } from './file-checks';
import { modeOf, type WantedChunks } from './wanted-chunks';

export interface Delivery {
  /** Ranges of the buffer or, with `from`, of a local file; the buffer must then hold the largest. */
  pieces: (Piece & { from?: string })[];
  buffer: Buffer;
  /** Where they came from, for messages. */
  name: string;
  /** A wrong chunk is to be passed over. Without this, one may show only as the wrong hash of its file. */
  checkEach: boolean;
}

/** Takes chunks in any order, and writes each wherever the version needs it. */
export class ChunkWriter {
  /** Each file that has been written and verified. */
  readonly made: { file: ChunkedFile; mark: Mark }[] = [];
  private readonly checks: FileChecks;

  constructor(
    private readonly root: string,
    private readonly tree: Tree,
    readonly wanted: WantedChunks,
    readonly crew: Crew,
    /** Resolves once the folders and the files to write into are there. */
    private readonly ready: Promise<void>,
    signal: AbortSignal | undefined,
  ) {
    ready.catch(() => {}); // Reported by the next write, or at the finish.
    this.checks = new FileChecks(root, crew, (file, mark) => this.made.push({ file, mark }), signal);
    for (const { file, present } of wanted.resumed) {
      for (const { offset, size } of chunksOf(tree, file))
        if (present.has(offset)) this.checks.wrote(file, offset, offset + size);
    }
  }

  /** Chunks that are not wanted are ignored. Those that were wrong are counted, and are still wanted. */
  async write({
    pieces,
    buffer,
    name,
    checkEach,
  }: Delivery): Promise<{ bytes: number; wrong: number; damage?: string }> {
    const { root, tree, wanted } = this;
    const claims: ReturnType<WantedChunks['claim']>[] = [];
    const checked: number[] = [];
    const toWrite = pieces.map(({ from, start, end, rawSize, chunks }): PieceToWrite => {
      const own = chunks.flatMap(({ chunk, start }) => {
        if (!wanted.wants(chunk)) return [];
        const check = checkEach || wanted.needsOwnCheck(chunk);
        const claim = wanted.claim(chunk);
        claims.push(claim);
        if (check) checked.push(chunk);
        return { start, size: tree.chunks.sizeOf(chunk), check, places: claim.destinations.map(placeOf) };
      });
      return { from, start, end, rawSize, chunks: own };
    });
    const order = { root, name, pieces: toWrite, hashes: tree.chunks.hashesOf(checked) };
    await this.ready;
    const { sound, marks, damage } = await this.crew.run('writePieces', order, buffer);

    const result = { bytes: 0, wrong: 0, damage };
    marks.reverse();
    for (const [at, claim] of claims.entries()) {
      const size = tree.chunks.sizeOf(claim.chunk);
      if (!sound[at]) {
        wanted.giveBack(claim);
        result.wrong++;
        continue;
      }
      result.bytes += size;
      for (const { file, offset } of claim.destinations) {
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

  /** After a failure: waits until nothing is being done to the files. */
  async abandon(): Promise<void> {
    await Promise.allSettled([this.ready, this.checks.abandon()]);
  }
}

function placeOf({ file, offset, mayBeDirty }: { file: ChunkedFile; offset: number; mayBeDirty: boolean }): Place {
  return file.chunks.length === 1 ? { path: file.path, mode: modeOf(file) } : { path: file.path, offset, mayBeDirty };
}
