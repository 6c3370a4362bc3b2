import { integrityError, throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import { copyBytes } from '../../runtime/bytes';
import { mapAhead } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import type { Crew } from '../../workers/task-runner';
import { type BorrowedChunk, readChunks } from '../read/read-chunks';
import type { StoredVersion } from '../read/stored-version';
import type { Scan } from './scan';
import { failToRead, prepareParts, type SourcePart } from './source-parts';

const PART_BYTES = 4 * MIB;

/** The bytes to upload: from the source or, for what a patch keeps, from the version under it. */
export class ChunkSupply {
  /** How many loads are worth having under way. */
  readonly concurrency: number;

  constructor(
    private readonly store: ReliableStore,
    private readonly scan: Scan,
    private readonly base: StoredVersion | undefined,
    private readonly crew: Crew,
  ) {
    this.concurrency = Math.max(crew.size + 1, Math.floor(scan.source.concurrency / 2));
  }

  /** Fills one of the crew's buffers with the chunks, one after another. */
  async load(chunks: number[], into: Buffer, signal?: AbortSignal): Promise<void> {
    const { scan } = this;
    throwIfAborted(signal);
    await this.loadFromBase(chunks, into, signal);
    const sourceParts = this.partsOf(chunks);
    const checksums = chunks.map((chunk) => scan.checksumOf(chunk));
    const load = {
      parts: await prepareParts(scan.source, sourceParts, into, signal),
      sizes: chunks.map((chunk) => scan.chunks.sizeOf(chunk)),
      checksums,
      hashes: scan.chunks.hashesOf(chunks.filter((_, at) => checksums[at] === 0)),
    };
    const { unreadable, changed } = await this.crew.run('loadChunks', load, into);
    if (unreadable !== undefined) await failToRead(sourceParts[unreadable]);
    if (changed === undefined) return;
    const chunk = chunks[changed] as number;
    // File times can miss a change, and a wrong byte here would commit a version that nobody can pull.
    if (scan.isLocal(chunk)) throw scan.disproved(scan.originOf(chunk).file);
    throw integrityError('A chunk of the patched version does not match its hash');
  }

  /** Yields the chunks in the order given. */
  async *read(chunks: number[], signal?: AbortSignal): AsyncGenerator<BorrowedChunk> {
    const table = this.scan.chunks;
    const loads = mapAhead(this.groupsOf(chunks), { concurrency: this.concurrency, signal }, async (group, signal) => {
      const loaded = this.crew.buffers.take(group.bytes);
      await this.load(group.chunks, loaded, signal);
      return { ...group, loaded };
    });
    for await (const { chunks, loaded } of loads) {
      let at = 0;
      for (const chunk of chunks) {
        yield { chunk, bytes: loaded.subarray(at, at + table.sizeOf(chunk)) };
        at += table.sizeOf(chunk);
      }
      this.crew.buffers.give(loaded);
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

  private *groupsOf(chunks: number[]): Generator<{ chunks: number[]; bytes: number }> {
    let group = { chunks: [] as number[], bytes: 0 };
    for (const chunk of chunks) {
      const size = this.scan.chunks.sizeOf(chunk);
      if (group.bytes + size > PART_BYTES) {
        yield group;
        group = { chunks: [], bytes: 0 };
      }
      group.chunks.push(chunk);
      group.bytes += size;
    }
    if (group.bytes > 0) yield group;
  }

  /** Neighbouring chunks of one file are read together. */
  private partsOf(chunks: number[]): SourcePart[] {
    const { scan } = this;
    const parts: SourcePart[] = [];
    for (const chunk of chunks) {
      const { file, offset } = scan.isLocal(chunk) ? scan.originOf(chunk) : { file: undefined, offset: 0 };
      const [last, length] = [parts.at(-1), scan.chunks.sizeOf(chunk)];
      const continues = last && last.file === file && last.offset + last.length === offset;
      if (continues && last.length + length <= PART_BYTES) last.length += length;
      else parts.push({ file, offset, length });
    }
    return parts;
  }

  private async loadFromBase(chunks: number[], into: Buffer, signal?: AbortSignal): Promise<void> {
    const [wanted, starts]: [number[], number[]] = [[], []];
    let at = 0;
    for (const chunk of chunks) {
      if (!this.scan.isLocal(chunk)) {
        wanted.push(this.inBase(chunk));
        starts.push(at);
      }
      at += this.scan.chunks.sizeOf(chunk);
    }
    if (wanted.length === 0) return;
    starts.reverse();
    for await (const { bytes } of readChunks(this.store, this.base as StoredVersion, wanted, {
      signal,
      unchecked: true,
    }))
      copyBytes(bytes, into, starts.pop());
  }

  private inBase(chunk: number): number {
    const number = this.base?.index.chunks.find(this.scan.chunks, chunk);
    if (number === undefined)
      throw integrityError('A chunk of the patched version is in neither the source nor the store');
    return number;
  }
}
