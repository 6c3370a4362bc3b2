import type { Mark } from '../../disk/file-mark';
import { invalidInput, type SnapsetError } from '../../errors';
import { ChunkTable } from '../../format/chunk-table';
import { MIN_CHUNK_BYTES } from '../../format/chunker';
import { Column } from '../../format/column';
import { EMPTY_SHA256 } from '../../format/hash';
import { MAX_CHUNKS } from '../../format/limits';
import { type ChunkedFile, filesOf, findEntry, sumOf, type TreeEntry } from '../../format/tree';
import { yieldToEventLoop } from '../../runtime/pace';
import { type CallOptions, track } from '../../runtime/progress';
import type { Runner, TransferContext } from '../context';
import { hasContentOf } from '../files/file-content';
import { type ChunkGroup, cutLarge, type FileListener, hashFiles } from './hash-files';
import { isWorthListing, type PublishedFile, rememberFiles } from './published-files';
import { type CacheSettings, ScanCache } from './scan-cache';
import { type Source, type SourceFile, sourceChanged } from './source';

const CACHING = { none: 0, recalled: 1, new: 2 };

export interface ScanOptions extends CallOptions, CacheSettings {
  /** Only hash the large files, which is all that the version's id needs. They are cut while they are uploaded. */
  cutLater?: boolean;
}

/** A source after its first read: the hash of every file, its chunks, and where each chunk can be read again. */
export class Scan {
  readonly chunks: ChunkTable;
  readonly entries: TreeEntry[];
  private readonly files: SourceFile[];
  private readonly fileEntries: ChunkedFile[];
  private readonly fileOfChunk = new Column();
  private readonly offsetOfChunk = new Column();
  /** Zero where there is none, as for a chunk that the cache knew. */
  private readonly checksums = new Column();
  /** One of `CACHING` for each file. */
  private readonly caching: Uint8Array;
  /** The files that are still to be cut, by number, with the checksums of their windows. */
  private readonly uncut = new Map<number, number[]>();
  private references = 0;

  private constructor(
    readonly source: Source,
    private readonly cache: ScanCache | undefined,
    private readonly transfer: TransferContext,
  ) {
    this.files = filesOf(source.entries);
    this.entries = source.entries.map((entry) => {
      if (entry.kind !== 'file') return entry;
      const { kind, path, executable, size } = entry;
      return { kind, path, executable, size, sha256: EMPTY_SHA256, chunks: [] };
    });
    this.fileEntries = filesOf(this.entries);
    this.caching = new Uint8Array(this.files.length);
    const expected = sumOf(this.files, ({ size }) => Math.ceil(size / (2 * MIN_CHUNK_BYTES)));
    this.chunks = new ChunkTable(Math.min(expected, MAX_CHUNKS));
  }

  static async of(source: Source, options: ScanOptions, transfer: TransferContext): Promise<Scan> {
    const scan = new Scan(source, await ScanCache.open(source, options, transfer.runtime), transfer);
    await scan.hashUnknown(await scan.recallFiles(options.signal), options);
    return scan;
  }

  /** The size of the files that have no chunks yet. */
  get uncutBytes(): number {
    return sumOf(this.uncut.keys(), (number) => (this.files[number] as SourceFile).size);
  }

  /** Yields every chunk in the order of the files, repeats included, and cuts the files that have no chunks yet. */
  async *chunksInOrder(runner: Runner, signal?: AbortSignal): AsyncGenerator<ChunkGroup> {
    let known: number[] = [];
    for (const [number, file] of this.files.entries()) {
      const entry = this.fileEntries[number] as ChunkedFile;
      const checksums = this.uncut.get(number);
      if (!checksums) {
        for (const chunk of entry.chunks) known.push(chunk);
        continue;
      }
      yield { chunks: known };
      known = [];
      // An earlier attempt may have stopped in the middle of this file.
      this.references -= entry.chunks.length;
      yield* cutLarge(file, checksums, this.listenTo(number, {}), { source: this.source, runner, signal });
      this.uncut.delete(number);
    }
    yield { chunks: known };
  }

  /** For a publish that turns out to have an earlier version to compare its chunks with. */
  async cutNow(signal?: AbortSignal): Promise<void> {
    if (this.uncut.size === 0) return;
    const runner = this.transfer.runnerFor({ bytes: this.uncutBytes, files: 0 });
    for await (const _group of this.chunksInOrder(runner, signal));
  }

  isLocal(chunk: number): boolean {
    return chunk < this.fileOfChunk.length;
  }

  /** Where in the source a chunk is. A chunk that a patch takes over from the store has no such place. */
  originOf(chunk: number): { file: SourceFile; offset: number } {
    return { file: this.files[this.fileOfChunk.get(chunk)] as SourceFile, offset: this.offsetOfChunk.get(chunk) };
  }

  checksumOf(chunk: number): number {
    return this.checksums.get(chunk);
  }

  /** Fails if the source has changed since it was opened. If not, the next publish may rely on this scan. */
  async confirm({ signal, dryRun }: { signal?: AbortSignal; dryRun?: boolean }): Promise<void> {
    // A new link or a chmod leaves the same trace as a write whose time was put back. Only the content can tell.
    for (const path of await this.source.assertUnchanged(signal)) {
      const entry = findEntry(this.fileEntries, path);
      const location = findEntry(this.files, path)?.location;
      if (entry && location && !(await hasContentOf(entry, location, { transfer: this.transfer, signal })))
        throw sourceChanged(path);
    }
    if (dryRun) return;
    await this.cache?.save(this.cacheable(), this.chunks, { hasNews: this.caching.includes(CACHING.new) });
    if (this.source.local) await rememberFiles(this.source.local, this.largeLocalFiles());
  }

  /** A file's bytes are not what the scan says. If the cache said so, it must not say it again. */
  disproved(file: SourceFile): SnapsetError {
    if (this.caching[this.files.indexOf(file)] === CACHING.recalled) this.cache?.discard();
    return sourceChanged(file.path);
  }

  private largeLocalFiles(): PublishedFile[] {
    return this.fileEntries.flatMap(({ sha256, size }, number) => {
      const location = isWorthListing({ size }) ? this.files[number]?.location : undefined;
      return location === undefined ? [] : { sha256, size, location };
    });
  }

  private *cacheable(): Generator<[Mark, ChunkedFile]> {
    for (const [number, { mark }] of this.files.entries())
      if (this.caching[number] !== CACHING.none) yield [mark as Mark, this.fileEntries[number] as ChunkedFile];
  }

  /** Returns the numbers of the files that have to be read. */
  private async recallFiles(signal?: AbortSignal): Promise<number[]> {
    const { cache } = this;
    const unknown: number[] = [];
    for (const [number, { mark, size }] of this.files.entries()) {
      if (size === 0) continue;
      if (!cache?.has(mark)) {
        unknown.push(number);
        continue;
      }
      this.caching[number] = CACHING.recalled;
      let offset = 0;
      (this.fileEntries[number] as ChunkedFile).sha256 = cache.recall(mark as Mark, size, (bytes, chunkSize, start) => {
        this.place(number, offset, this.chunks.add(bytes, chunkSize, start));
        offset += chunkSize;
      });
      await yieldToEventLoop(signal);
    }
    cache?.release();
    return unknown;
  }

  private hashUnknown(numbers: number[], options: ScanOptions): Promise<void> {
    const files = numbers.map((number) => this.files[number] as SourceFile);
    const bytes = sumOf(files, ({ size }) => size);
    const runner = this.transfer.runnerFor({ bytes, files: files.length });
    let begun = 0;
    const listenToNext = (): FileListener => this.listenTo(numbers[begun++] as number, options);
    const advance = track(options, 'scan', bytes);
    return hashFiles(files, { source: this.source, runner, listenToNext, advance, signal: options.signal });
  }

  private listenTo(number: number, { cutLater }: Pick<ScanOptions, 'cutLater'>): FileListener {
    const { chunks, cache } = this;
    const { mark } = this.files[number] as SourceFile;
    const entry = this.fileEntries[number] as ChunkedFile;
    const isSettled = cache?.isSettled(mark);
    const addWindow = (checksum: number): void => {
      if (!this.uncut.has(number)) this.uncut.set(number, []);
      this.uncut.get(number)?.push(checksum);
    };
    let offset = 0;
    return {
      chunk: (hashes, start, size, checksum) => {
        const chunk = chunks.add(hashes, size, start);
        this.place(number, offset, chunk);
        this.checksums.set(chunk, checksum);
        offset += size;
        return chunk;
      },
      window: cutLater ? addWindow : undefined,
      end: (sha256) => {
        entry.sha256 = sha256 ?? chunks.hashOf(entry.chunks[0] as number).toString('hex');
        if (isSettled) this.caching[number] = CACHING.new;
      },
    };
  }

  private place(file: number, offset: number, chunk: number): void {
    if (++this.references > MAX_CHUNKS) throw tooManyChunks();
    const entry = this.fileEntries[file] as ChunkedFile;
    // A push would reserve room for sixteen more, in each of a million small files.
    if (offset === 0) entry.chunks = [chunk];
    else entry.chunks.push(chunk);
    if (chunk < this.fileOfChunk.length) return;
    this.fileOfChunk.push(file);
    this.offsetOfChunk.push(offset);
  }
}

export function tooManyChunks(): Error {
  return invalidInput(`The version has more than ${MAX_CHUNKS} chunks`, 'Split it into several datasets.');
}
