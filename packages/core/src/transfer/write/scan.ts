import type { Mark } from '../../disk/file-mark';
import { invalidInput, type SnapsetError } from '../../errors';
import { ChunkTable } from '../../format/chunk-table';
import { MIN_CHUNK_BYTES } from '../../format/chunker';
import { Column } from '../../format/column';
import { EMPTY_SHA256 } from '../../format/hash';
import { MAX_CHUNKS } from '../../format/limits';
import { type ChunkedFile, filesOf, sumOf, type TreeEntry } from '../../format/tree';
import { breathe } from '../../runtime/pace';
import { type CallOptions, track } from '../../runtime/progress';
import type { Runtime } from '../../runtime/runtime';
import { Crew, type Staffing } from '../../workers/task-runner';
import { type FileListener, hashFiles } from './hash-files';
import { type CacheSettings, ScanCache } from './scan-cache';
import { type Source, type SourceFile, sourceChanged } from './source';

const CACHING = { none: 0, recalled: 1, new: 2 };

/** A source after its first read: every hash, and where each chunk can be read again. */
export class Scan {
  readonly chunks: ChunkTable;
  readonly entries: TreeEntry[];
  private readonly files: SourceFile[];
  private readonly fileEntries: ChunkedFile[];
  private readonly fileOfChunk = new Column();
  private readonly offsetOfChunk = new Column();
  /** Zero where there is none, as for a chunk that the cache knew. */
  private readonly checksums = new Column();
  /** By file: one of `CACHING`. */
  private readonly caching: Uint8Array;
  private references = 0;

  private constructor(
    readonly source: Source,
    private readonly cache: ScanCache | undefined,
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

  static async of(source: Source, cache: ScanCache | undefined, options: CallOptions & Staffing): Promise<Scan> {
    const scan = new Scan(source, cache);
    await scan.hashUnknown(await scan.recallFiles(options.signal), options);
    return scan;
  }

  isLocal(chunk: number): boolean {
    return chunk < this.fileOfChunk.length;
  }

  /** Not for a chunk that a patch takes over from the store. */
  originOf(chunk: number): { file: SourceFile; offset: number } {
    return { file: this.files[this.fileOfChunk.get(chunk)] as SourceFile, offset: this.offsetOfChunk.get(chunk) };
  }

  checksumOf(chunk: number): number {
    return this.checksums.get(chunk);
  }

  /** Fails if the source has changed since it was opened. If not, the next publish may rely on this scan. */
  async confirm({ signal, dryRun }: { signal?: AbortSignal; dryRun?: boolean }): Promise<void> {
    await this.source.assertUnchanged(signal);
    if (!dryRun) await this.cache?.save(this.cacheable(), this.chunks, { hasNews: this.caching.includes(CACHING.new) });
  }

  /** A file's bytes are not what the scan says. If the cache said so, it must not say it again. */
  disproved(file: SourceFile): SnapsetError {
    if (this.caching[this.files.indexOf(file)] === CACHING.recalled) this.cache?.discard();
    return sourceChanged(file.path);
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
      await breathe(signal);
    }
    cache?.release();
    return unknown;
  }

  private hashUnknown(numbers: number[], options: CallOptions & Staffing): Promise<void> {
    const files = numbers.map((number) => this.files[number] as SourceFile);
    const bytes = sumOf(files, ({ size }) => size);
    const crew = new Crew(options, { bytes, files: files.length });
    let begun = 0;
    const listenToNext = (): FileListener => this.listenTo(numbers[begun++] as number);
    const advance = track(options, 'scan', bytes);
    return hashFiles(files, { source: this.source, crew, listenToNext, advance, signal: options.signal });
  }

  private listenTo(number: number): FileListener {
    const { chunks, cache } = this;
    const [{ mark }, entry] = [this.files[number] as SourceFile, this.fileEntries[number] as ChunkedFile];
    const isSettled = cache?.isSettled(mark);
    let offset = 0;
    return {
      chunk: (hashes, start, size, checksum) => {
        const chunk = chunks.add(hashes, size, start);
        this.place(number, offset, chunk);
        this.checksums.set(chunk, checksum);
        offset += size;
      },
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

export async function scanSource(
  source: Source,
  settings: CallOptions & CacheSettings,
  { threads, runtime }: { threads: number | undefined; runtime: Runtime },
): Promise<Scan> {
  return Scan.of(source, await ScanCache.open(source, settings, runtime), { ...settings, threads, leaveACore: false });
}

export function tooManyChunks(): Error {
  return invalidInput(`The version has more than ${MAX_CHUNKS} chunks`, 'Split it into several datasets.');
}
