import { integrityError, throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import { mapAhead } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import type { Runner } from '../context';
import type { PlacedPart } from '../read/buffer-sink';
import { readPartsInto } from '../read/read-chunks';
import type { StoredVersion } from '../read/stored-version';
import type { ChunkGroup } from './hash-files';
import type { PrefixWriter } from './prefix-writer';
import type { Scan } from './scan';
import { failToRead, prepareParts, type SourcePart } from './source-parts';

const PART_BYTES = 4 * MIB;

/** The bytes to upload: from the source or, for a copy and for what a patch keeps, from a stored version. */
export class ChunkSupply {
  /** How many loads are worth having under way. */
  readonly concurrency: number;
  private readonly runner: Runner;

  constructor(
    private readonly writer: PrefixWriter,
    readonly scan: Scan,
    /** Its store is the writer's, unless it is a version that is copied from another dataset. */
    private readonly base: (StoredVersion & { store?: ReliableStore }) | undefined,
  ) {
    this.runner = writer.runner;
    this.concurrency = Math.max(this.runner.size + 1, Math.floor(scan.source.concurrency / 2));
  }

  /** Fills one of the runner's buffers with the chunks, one after another. It leaves a gap for those in `present`. */
  async load(chunks: number[], into: Buffer, signal?: AbortSignal, present?: Set<number>): Promise<void> {
    const { scan } = this;
    throwIfAborted(signal);
    await this.loadFromBase(chunks, into, signal);
    const isInSource = (chunk: number): boolean => scan.isLocal(chunk) && !present?.has(chunk);
    if (!chunks.some(isInSource)) return;
    const sourceParts = this.partsOf(chunks, isInSource);
    const checksums = chunks.map((chunk) => (isInSource(chunk) ? scan.checksumOf(chunk) : undefined));
    const load = {
      parts: await prepareParts(scan.source, sourceParts, into, signal),
      sizes: chunks.map((chunk) => scan.chunks.sizeOf(chunk)),
      checksums,
      hashes: scan.chunks.hashesOf(chunks.filter((_, at) => checksums[at] === 0)),
    };
    const { unreadable, changed } = await this.runner.run('loadChunks', load, into);
    if (unreadable !== undefined) await failToRead(sourceParts[unreadable]);
    // File times can miss a change, and a wrong byte here would commit a version that nobody can pull.
    if (changed !== undefined) throw scan.disproved(scan.originOf(chunks[changed] as number).file);
  }

  /** Yields the chunks in the order given. Their bytes are valid until the next are asked for. */
  async *read(chunks: number[], signal?: AbortSignal): AsyncGenerator<Buffer> {
    const loads = mapAhead(this.groupsOf(chunks), { concurrency: this.concurrency, signal }, async (group, signal) => {
      const loaded = this.runner.buffers.take(group.bytes);
      await this.load(group.chunks, loaded, signal);
      return loaded;
    });
    for await (const loaded of loads) {
      yield loaded;
      this.runner.buffers.give(loaded);
    }
  }

  /** Every chunk of the source. Files that have no chunks yet are cut on the way. */
  allChunks(signal: AbortSignal): AsyncGenerator<ChunkGroup> {
    return this.scan.chunksInOrder(this.runner, signal);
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
  private partsOf(chunks: number[], isInSource: (chunk: number) => boolean): SourcePart[] {
    const { scan } = this;
    const parts: SourcePart[] = [];
    for (const chunk of chunks) {
      const { file, offset } = isInSource(chunk) ? scan.originOf(chunk) : { file: undefined, offset: 0 };
      const last = parts.at(-1);
      const length = scan.chunks.sizeOf(chunk);
      const continues = last && last.file === file && last.offset + last.length === offset;
      if (continues && last.length + length <= PART_BYTES) last.length += length;
      else parts.push({ file, offset, length });
    }
    return parts;
  }

  private async loadFromBase(chunks: number[], into: Buffer, signal?: AbortSignal): Promise<void> {
    const parts: PlacedPart[] = [];
    let offset = 0;
    for (const chunk of chunks) {
      const size = this.scan.chunks.sizeOf(chunk);
      if (!this.scan.isLocal(chunk)) parts.push({ chunk: this.inBase(chunk), start: 0, end: size, offset });
      offset += size;
    }
    if (parts.length > 0 && this.base)
      await readPartsInto(this.base.store ?? this.writer.store, this.base, parts, {
        into,
        runner: this.runner,
        signal,
        copies: this.base.store ? undefined : this.writer.localCopies,
      });
  }

  private inBase(chunk: number): number {
    const number = this.base?.index.chunks.find(this.scan.chunks, chunk);
    if (number === undefined)
      throw integrityError('A chunk of the patched version is in neither the source nor the store');
    return number;
  }
}
