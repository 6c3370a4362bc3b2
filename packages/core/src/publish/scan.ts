import type { Mark } from '../disk/file-mark';
import { invalidInput, type SnapsetError } from '../errors';
import { ChunkTable } from '../format/chunk-table';
import { MIN_CHUNK_BYTES } from '../format/chunker';
import { Column } from '../format/column';
import { EMPTY_SHA256, sha256 } from '../format/hash';
import { MAX_CHUNKS } from '../format/limits';
import { type ChunkedFile, filesOf, sumOf, type TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import { LargeFile } from './large-file';
import { readWindows, WINDOW_BYTES, type Window } from './read-windows';
import type { ScanCache } from './scan-cache';
import { type Source, type SourceFile, sourceChanged } from './sources/source';

type ScanWindow = Window & { number: number; isSettled: boolean };

/** A source after its first read: every hash, and where each chunk can be read again. */
export class Scan {
  readonly chunks: ChunkTable;
  readonly entries: TreeEntry[];
  private readonly files: SourceFile[];
  private readonly fileEntries: ChunkedFile[];
  private readonly fileOfChunk = new Column();
  private readonly offsetOfChunk = new Column();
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
    const expected = sumOf(this.files, ({ size }) => Math.ceil(size / (2 * MIN_CHUNK_BYTES)));
    this.chunks = new ChunkTable(Math.min(expected, MAX_CHUNKS));
  }

  static async of(source: Source, cache: ScanCache | undefined, options: CallOptions): Promise<Scan> {
    const scan = new Scan(source, cache);
    await scan.hashFiles(await scan.recallFiles(options.signal), options);
    return scan;
  }

  isLocal(chunk: number): boolean {
    return chunk < this.fileOfChunk.length;
  }

  /** Not for a chunk that a patch takes over from the store. */
  originOf(chunk: number): { file: SourceFile; offset: number } {
    return { file: this.files[this.fileOfChunk.get(chunk)] as SourceFile, offset: this.offsetOfChunk.get(chunk) };
  }

  /** Fails if the source has changed since it was opened. If not, the next publish may rely on this scan. */
  async confirm({ signal, dryRun }: { signal?: AbortSignal; dryRun?: boolean }): Promise<void> {
    await this.source.assertUnchanged(signal);
    if (!dryRun) await this.cache?.save();
  }

  /** A file's bytes are not what the scan says. If the cache said so, it must not say it again. */
  disproved(file: SourceFile): SnapsetError {
    if (this.cache?.has(file.mark)) this.cache.discard();
    return sourceChanged(file.path);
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
      let offset = 0;
      (this.fileEntries[number] as ChunkedFile).sha256 = cache.recall(mark as Mark, size, (bytes, chunkSize, start) => {
        this.place(number, offset, this.chunks.add(bytes, chunkSize, start));
        offset += chunkSize;
      });
      await breathe(signal);
    }
    return unknown;
  }

  private async hashFiles(numbers: number[], options: CallOptions): Promise<void> {
    const { chunks, fileEntries } = this;
    const totalBytes = sumOf(numbers, (number) => (fileEntries[number] as ChunkedFile).size);
    const advance = track(options, 'scan', totalBytes);
    let large: LargeFile | undefined;
    for await (const { window, bytes } of readWindows(this.source, this.windowsOf(numbers), options.signal)) {
      const { number, file } = window;
      const entry = fileEntries[number] as ChunkedFile;
      if (entry.size <= MIN_CHUNK_BYTES) {
        const hash = sha256(bytes);
        entry.sha256 = hash.toString('hex');
        this.place(number, 0, chunks.add(hash, bytes.length));
      } else {
        large ??= new LargeFile(entry.size);
        const taken = await large.take(bytes);
        for (const { hash, offset, size } of taken.chunks) this.place(number, offset, chunks.add(hash, size));
        if (taken.sha256) [entry.sha256, large] = [taken.sha256, undefined];
      }
      if (!large && window.isSettled) this.cache?.remember(file.mark as Mark, entry, chunks);
      advance(bytes.length);
      await breathe(options.signal);
    }
  }

  private *windowsOf(numbers: number[]): Generator<ScanWindow> {
    for (const number of numbers) {
      const file = this.files[number] as SourceFile;
      const isSettled = this.cache?.isSettled(file.mark) ?? false;
      for (let offset = 0; offset < file.size; offset += WINDOW_BYTES)
        yield { number, file, offset, length: Math.min(WINDOW_BYTES, file.size - offset), isSettled };
    }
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
