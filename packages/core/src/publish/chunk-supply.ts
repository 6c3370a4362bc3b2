import { integrityError } from '../errors';
import { type BorrowedChunk, readChunks } from '../read/read-chunks';
import type { StoredVersion } from '../read/stored-version';
import { BufferPool } from '../runtime/buffer-pool';
import { breathe } from '../runtime/pace';
import type { ReliableStore } from '../stores/reliable-store';
import { readWindows, WINDOW_BYTES, type Window } from './read-windows';
import type { Scan } from './scan';

/** Neighbouring chunks of one file, read together. */
type ChunkWindow = Window & { chunks: number[] };

/** The bytes to upload: from the source or, for what a patch keeps, from the version under it. */
export class ChunkSupply {
  private readonly pool = new BufferPool(WINDOW_BYTES);

  constructor(
    private readonly store: ReliableStore,
    private readonly scan: Scan,
    private readonly base: StoredVersion | undefined,
  ) {}

  /** Yields the chunks in the order given. */
  async *read(chunks: number[], signal?: AbortSignal): AsyncGenerator<BorrowedChunk> {
    const isLocal = (at: number): boolean => this.scan.isLocal(chunks[at] as number);
    for (let start = 0, end = 0; start < chunks.length; start = end) {
      const local = isLocal(start);
      while (end < chunks.length && isLocal(end) === local) end++;
      const run = chunks.slice(start, end);
      yield* local ? this.fromSource(run, signal) : this.fromBase(run, signal);
    }
  }

  /** Any order will do for packing; this one reads each side once, front to back. */
  cheapestOrder(chunks: number[]): number[] {
    const local = chunks.filter((chunk) => this.scan.isLocal(chunk));
    const remote = chunks
      .filter((chunk) => !this.scan.isLocal(chunk))
      .map((chunk) => ({ chunk, inBase: this.inBase(chunk) }));
    remote.sort((a, b) => a.inBase - b.inBase);
    return local.concat(remote.map(({ chunk }) => chunk));
  }

  private async *fromSource(chunks: number[], signal?: AbortSignal): AsyncGenerator<BorrowedChunk> {
    const { scan } = this;
    for await (const { window, bytes: read } of readWindows(scan.source, this.windowsOf(chunks), signal, this.pool)) {
      let at = 0;
      for (const chunk of window.chunks) {
        const bytes = read.subarray(at, at + scan.chunks.sizeOf(chunk));
        at += bytes.length;
        // File times can miss a change, and a wrong byte here would commit a version that nobody can pull.
        if (!scan.chunks.matches(chunk, bytes)) throw scan.disproved(window.file);
        yield { chunk, bytes };
        await breathe(signal);
      }
    }
  }

  private *windowsOf(chunks: number[]): Generator<ChunkWindow> {
    let window: ChunkWindow | undefined;
    for (const chunk of chunks) {
      const { file, offset } = this.scan.originOf(chunk);
      const size = this.scan.chunks.sizeOf(chunk);
      if (window?.file !== file || window.offset + window.length !== offset || window.length + size > WINDOW_BYTES) {
        if (window) yield window;
        window = { file, offset, length: 0, chunks: [] };
      }
      window.length += size;
      window.chunks.push(chunk);
    }
    if (window) yield window;
  }

  private async *fromBase(chunks: number[], signal?: AbortSignal): AsyncGenerator<BorrowedChunk> {
    const wanted = chunks.map((chunk) => this.inBase(chunk));
    let at = 0;
    for await (const { bytes } of readChunks(this.store, this.base as StoredVersion, wanted, { signal })) {
      yield { chunk: chunks[at++] as number, bytes };
    }
  }

  private inBase(chunk: number): number {
    const number = this.base?.index.chunks.find(this.scan.chunks, chunk);
    if (number === undefined)
      throw integrityError('A chunk of the patched version is in neither the source nor the store');
    return number;
  }
}
