import { createHash, type Hash } from 'node:crypto';
import { invalidInput } from '../errors';
import { ChunkTable } from '../format/chunk-table';
import { Chunker, MIN_CHUNK_BYTES } from '../format/chunker';
import { Column } from '../format/column';
import { EMPTY_SHA256, sha256 } from '../format/hash';
import { MAX_CHUNKS, MIB } from '../format/limits';
import { type ChunkedFile, filesOf, sumOf, type TreeEntry } from '../format/tree';
import { mapAhead } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import { type Source, type SourceFile, sourceChanged } from './sources/source';

export const READ_WINDOW_BYTES = 4 * MIB;

/** A source after its first read: every hash, and where each chunk can be read again. */
export class Scan {
  readonly chunks = new ChunkTable();
  entries: TreeEntry[] = [];
  private readonly files: SourceFile[];
  private readonly fileOfChunk = new Column();
  private readonly offsetOfChunk = new Column();
  private references = 0;

  private constructor(readonly source: Source) {
    this.files = filesOf(source.entries);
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
    const { signal } = options;
    const advance = track(
      options,
      'scan',
      sumOf(this.files, (file) => file.size),
    );
    const hashed = this.files.map(
      ({ path, executable, size }): ChunkedFile => ({
        kind: 'file',
        path,
        executable,
        size,
        sha256: EMPTY_SHA256,
        chunks: [],
      }),
    );
    const windows = mapAhead(
      windowsOf(this.files),
      { concurrency: this.source.concurrency, signal },
      async (window, signal) => ({
        number: window.number,
        bytes: await readExactly(window.file, window.offset, window.length, signal),
      }),
    );
    let large: LargeFile | undefined;
    for await (const { number, bytes } of windows) {
      const entry = hashed[number] as ChunkedFile;
      if (entry.size <= MIN_CHUNK_BYTES) {
        const hash = sha256(bytes);
        entry.sha256 = hash.toString('hex');
        entry.chunks = [this.addChunk(hash, bytes.length, number, 0)];
      } else {
        large ??= new LargeFile(entry.size, (hash, size, offset) =>
          entry.chunks.push(this.addChunk(hash, size, number, offset)),
        );
        const digest = await large.take(bytes, signal);
        if (digest) [entry.sha256, large] = [digest, undefined];
      }
      advance(bytes.length);
      await breathe(signal);
    }
    let next = 0;
    this.entries = this.source.entries.map((entry) =>
      entry.kind === 'file' ? (hashed[next++] as ChunkedFile) : entry,
    );
  }

  private addChunk(hash: Buffer, size: number, file: number, offset: number): number {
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

/** Cuts and hashes a file that arrives in windows. */
class LargeFile {
  private readonly chunker = new Chunker();
  private readonly whole: Hash = createHash('sha256');
  private part: Hash = createHash('sha256');
  private partStart = 0;
  private position = 0;

  constructor(
    private readonly size: number,
    private readonly onChunk: (hash: Buffer, size: number, offset: number) => void,
  ) {}

  /** Returns the file's hash with its last window. */
  async take(bytes: Buffer, signal?: AbortSignal): Promise<string | undefined> {
    for (let at = 0; at < bytes.length; ) {
      const cut = this.chunker.nextCut(bytes, at);
      const piece = bytes.subarray(at, cut < 0 ? undefined : cut);
      this.whole.update(piece);
      this.part.update(piece);
      at += piece.length;
      this.position += piece.length;
      if (cut >= 0 || this.position === this.size) {
        this.onChunk(this.part.digest(), this.position - this.partStart, this.partStart);
        [this.part, this.partStart] = [createHash('sha256'), this.position];
      }
      await breathe(signal);
    }
    return this.position === this.size ? this.whole.digest('hex') : undefined;
  }
}

function* windowsOf(
  files: SourceFile[],
): Generator<{ number: number; file: SourceFile; offset: number; length: number }> {
  for (const [number, file] of files.entries()) {
    for (let offset = 0; offset < file.size; offset += READ_WINDOW_BYTES) {
      yield { number, file, offset, length: Math.min(READ_WINDOW_BYTES, file.size - offset) };
    }
  }
}

export async function readExactly(
  file: SourceFile,
  offset: number,
  length: number,
  signal?: AbortSignal,
  into?: Buffer,
): Promise<Buffer> {
  const bytes = await file.read(offset, length, signal, into);
  if (bytes.length !== length) throw sourceChanged(file.path);
  return bytes;
}
