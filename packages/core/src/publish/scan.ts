import { invalidInput } from '../errors';
import { ChunkTable } from '../format/chunk-table';
import { MIN_CHUNK_BYTES } from '../format/chunker';
import { Column } from '../format/column';
import { EMPTY_SHA256, sha256 } from '../format/hash';
import { MAX_CHUNKS } from '../format/limits';
import { type ChunkedFile, filesOf, sumOf, type TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import { type HashedChunk, LargeFile } from './large-file';
import { readWindows, WINDOW_BYTES, type Window } from './read-windows';
import type { Source, SourceFile } from './sources/source';

/** A source after its first read: every hash, and where each chunk can be read again. */
export class Scan {
  readonly chunks = new ChunkTable();
  readonly entries: TreeEntry[];
  private readonly files: SourceFile[];
  private readonly fileOfChunk = new Column();
  private readonly offsetOfChunk = new Column();
  private references = 0;

  private constructor(readonly source: Source) {
    this.files = filesOf(source.entries);
    this.entries = source.entries.map((entry) => {
      if (entry.kind !== 'file') return entry;
      const { kind, path, executable, size } = entry;
      return { kind, path, executable, size, sha256: EMPTY_SHA256, chunks: [] };
    });
  }

  static async of(source: Source, options: CallOptions): Promise<Scan> {
    const scan = new Scan(source);
    await scan.hashFiles(options);
    return scan;
  }

  /** Undefined for a chunk that a patch takes over from the store. */
  originOf(chunk: number): { file: SourceFile; offset: number } | undefined {
    if (chunk >= this.fileOfChunk.length) return undefined;
    return { file: this.files[this.fileOfChunk.get(chunk)] as SourceFile, offset: this.offsetOfChunk.get(chunk) };
  }

  private async hashFiles(options: CallOptions): Promise<void> {
    const entries = filesOf(this.entries);
    const totalBytes = sumOf(entries, (file) => file.size);
    const advance = track(options, 'scan', totalBytes);
    let large: LargeFile | undefined;
    for await (const { window, bytes } of readWindows(this.source, windowsOf(this.files), options.signal)) {
      const entry = entries[window.number] as ChunkedFile;
      if (entry.size <= MIN_CHUNK_BYTES) {
        const hash = sha256(bytes);
        entry.sha256 = hash.toString('hex');
        entry.chunks = [this.addChunk(window.number, { hash, offset: 0, size: bytes.length })];
      } else {
        large ??= new LargeFile(entry.size);
        const taken = await large.take(bytes);
        for (const chunk of taken.chunks) entry.chunks.push(this.addChunk(window.number, chunk));
        if (taken.sha256) [entry.sha256, large] = [taken.sha256, undefined];
      }
      advance(bytes.length);
      await breathe(options.signal);
    }
  }

  private addChunk(file: number, { hash, offset, size }: HashedChunk): number {
    if (++this.references > MAX_CHUNKS) throw tooManyChunks();
    const chunk = this.chunks.add(hash, size);
    if (chunk === this.fileOfChunk.length) {
      this.fileOfChunk.push(file);
      this.offsetOfChunk.push(offset);
    }
    return chunk;
  }
}

export function tooManyChunks(): Error {
  return invalidInput(`The version has more than ${MAX_CHUNKS} chunks`, 'Split it into several datasets.');
}

function* windowsOf(files: SourceFile[]): Generator<Window & { number: number }> {
  for (const [number, file] of files.entries()) {
    for (let offset = 0; offset < file.size; offset += WINDOW_BYTES) {
      yield { number, file, offset, length: Math.min(WINDOW_BYTES, file.size - offset) };
    }
  }
}
