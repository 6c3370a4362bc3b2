import { HOLE_BYTES, zeros } from '../../disk/holes';
import { Column } from '../../format/column';
import { MIB } from '../../format/limits';
import { type ChunkedFile, chunksOf, type Tree } from '../../format/tree';

const LARGE_FILE_BYTES = 32 * MIB;

export interface Resumed {
  /** The offsets of the chunks that it has already. Elsewhere it may hold anything, so zeros have to be written. */
  present: Set<number>;
}

interface TakenChunk {
  chunk: number;
  first: number;
  destinations: { file: ChunkedFile; offset: number; mayBeDirty: boolean }[];
}

export function modeOf({ executable }: ChunkedFile): number {
  return executable ? 0o555 : 0o444;
}

/** The chunks that a version in staging still lacks, and where each has to go. */
export class WantedChunks {
  /** The distinct bytes still wanted, and the bytes that they will take on disk. */
  missingBytes = 0;
  diskBytes = 0;
  readonly files: ChunkedFile[] = [];
  readonly resumed: (Resumed & { file: ChunkedFile })[] = [];
  private readonly resumedFiles = new Set<ChunkedFile>();
  // Each chunk heads a linked list of destinations. Zero ends a list.
  private readonly firstDestination: Uint32Array;
  private readonly isCheckedAlone: Uint8Array;
  private readonly destinations = { next: new Column(), file: new Column(), offset: new Column() };
  private readonly zeroChunks = new Map<number, boolean>();

  constructor(private readonly tree: Tree) {
    this.firstDestination = new Uint32Array(tree.chunks.count);
    this.isCheckedAlone = new Uint8Array(tree.chunks.count);
  }

  add(file: ChunkedFile, resumed?: Resumed): void {
    const number = this.files.push(file) - 1;
    if (resumed) {
      this.resumed.push({ ...resumed, file });
      this.resumedFiles.add(file);
    }
    const { next, file: files, offset: offsets } = this.destinations;
    for (const { chunk, offset, size } of chunksOf(this.tree, file)) {
      if (resumed?.present.has(offset)) continue;
      if (!this.wants(chunk)) this.missingBytes += size;
      // A file that is being resumed may have failed its own hash before; a check of each chunk then names the cause.
      if (resumed || file.chunks.length === 1) this.isCheckedAlone[chunk] = 1;
      if (!this.isRepeatedZeros(chunk, size)) this.diskBytes += size;
      next.push(this.firstDestination[chunk] as number);
      files.push(number);
      offsets.push(offset);
      this.firstDestination[chunk] = next.length;
    }
  }

  readonly wants = (chunk: number): boolean => this.firstDestination[chunk] !== 0;

  /** If not, it is checked as part of whole files. Hashing it twice would prove nothing more. */
  needsOwnCheck(chunk: number): boolean {
    return this.isCheckedAlone[chunk] === 1;
  }

  /** In storage order, since that is how an index numbers them. */
  missing(): number[] {
    const chunks: number[] = [];
    for (let chunk = 0; chunk < this.firstDestination.length; chunk++) if (this.wants(chunk)) chunks.push(chunk);
    return chunks;
  }

  /**
   * The missing chunks in up to `most` groups of like length, each from the start of a large file. Fetched by turns, they give
   * each thread a file of its own: the kernel lets only one write to a file at a time, and only one can hash it.
   */
  downloadGroups(most: number): number[][] {
    const missing = this.missing();
    const large = this.files.filter(({ size }) => size >= LARGE_FILE_BYTES);
    const starts = new Set(large.map(({ chunks }) => chunks.find(this.wants)));
    const groups: number[][] = [];
    let from = 0;
    for (const [at, chunk] of missing.entries()) {
      if (groups.length + 1 >= most) break;
      // Files of one size differ a little in their number of chunks.
      if (!starts.has(chunk) || at < ((groups.length + 0.9) * missing.length) / most) continue;
      groups.push(missing.slice(from, at));
      from = at;
    }
    return from < missing.length ? [...groups, missing.slice(from)] : groups;
  }

  /** Takes a chunk off the list, so that nobody else writes it. */
  take(chunk: number): TakenChunk {
    const { next, file: files, offset: offsets } = this.destinations;
    const taken: TakenChunk = { chunk, first: this.firstDestination[chunk] as number, destinations: [] };
    for (let row = taken.first; row !== 0; row = next.get(row - 1)) {
      const file = this.files[files.get(row - 1)] as ChunkedFile;
      taken.destinations.push({ file, offset: offsets.get(row - 1), mayBeDirty: this.resumedFiles.has(file) });
    }
    taken.destinations.reverse();
    this.firstDestination[chunk] = 0;
    this.missingBytes -= this.tree.chunks.sizeOf(chunk);
    return taken;
  }

  giveBack({ chunk, first }: TakenChunk): void {
    this.firstDestination[chunk] = first;
    this.missingBytes += this.tree.chunks.sizeOf(chunk);
  }

  /** A long run of zeros is one chunk again and again, and takes no room. */
  private isRepeatedZeros(chunk: number, size: number): boolean {
    if (!this.wants(chunk) || size < HOLE_BYTES) return false;
    const isZeros = this.zeroChunks.get(chunk) ?? this.tree.chunks.matches(chunk, zeros(size));
    this.zeroChunks.set(chunk, isZeros);
    return isZeros;
  }
}
