import { hasCode, messageOf } from '../../errors';
import { encodeCatalogue, type FileDelta } from '../../format/delta/catalogue';
import { deltasOfIndex } from '../../format/delta/index-delta';
import { sha256Hex } from '../../format/hash';
import { packName, shortId } from '../../format/keys';
import { MAX_PACK_BYTES, MIB } from '../../format/limits';
import type { Version } from '../../format/manifest';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { mapAhead } from '../../runtime/concurrency';
import { partsOfRange } from '../../transfer/read/read-chunks';
import type { LoadedVersion } from '../../transfer/read/stored-version';
import { DeltaEncoder } from '../../transfer/write/delta-encoder';
import type { Fill } from '../fill';
import { type Pair, pairFiles } from './pairs';
import { Sampler, type Try, type TryResult } from './sampler';
import { deltaTargetsOf } from './targets';

/** How many old and new bytes together are read and held at a time. */
const BATCH_BYTES = 2 * MIB;
const AHEAD = { batches: 16, bytesPerThread: 10 * MIB };

function bytesOf(tries: Try[]): number {
  return sumOf(tries, ({ target, base }) => target.length + base.length);
}

async function judge(encoder: DeltaEncoder, tries: Try[], signal: AbortSignal): Promise<TryResult[]> {
  // The sampler counts shifts from the start of the files, and the encoder from the start of the base's range.
  const startOf = ({ target, base }: Try): number => target.offset - base.offset;
  const requests = tries.map((tried) => {
    const { target, base, shift, otherShifts = [] } = tried;
    return {
      base: partsOfRange(target.pair.old, target.oldOffsets, { start: base.offset, end: base.offset + base.length }),
      chunks: target.chunks,
      shifts: [shift, ...otherShifts].map((guess) => startOf(tried) + guess),
    };
  });
  const deltas = await encoder.encode(requests, signal);
  return tries.map((tried, at) => {
    const made = deltas[at];
    if (!made) return { savedBytes: 0, shift: tried.shift };
    return { delta: made.bytes, savedBytes: made.savedBytes, shift: made.shift - startOf(tried) };
  });
}

/** Stores, in the new prefix, the deltas from an earlier version that pay. They are a short cut, and may all fail. */
export class DeltaWriter {
  /** All that has been stored. */
  bytes = 0;
  private readonly files: FileDelta[] = [];
  private readonly packs: IndexedObject[] = [];
  private unsent: Buffer[] = [];
  private unsentBytes = 0;
  private readonly pairs: Pair[];
  private readonly isPaired: Uint8Array;
  private readonly isMade: Uint8Array;
  private hasFailed = false;

  constructor(
    private readonly fill: Pick<Fill, 'tree' | 'writer'>,
    readonly old: LoadedVersion,
    private readonly warnings: string[],
  ) {
    const { count } = fill.tree.chunks;
    this.isPaired = new Uint8Array(count);
    this.isMade = new Uint8Array(count);
    this.pairs = pairFiles(fill.tree, old.index);
    for (const { file } of this.pairs) for (const chunk of file.chunks) this.isPaired[chunk] = 1;
  }

  mayMake(chunk: number): boolean {
    return this.isPaired[chunk] === 1;
  }

  makes(chunk: number): boolean {
    return this.isMade[chunk] === 1;
  }

  writeFiles(fill: Pick<Fill, 'writer' | 'supply' | 'compression'>, signal: AbortSignal): Promise<void> {
    return this.orWithout(async () => {
      const encoder = new DeltaEncoder(this.old, fill);
      const sampler = new Sampler(
        this.fill.tree,
        async (sample) => (await judge(encoder, [sample], signal))[0] as TryResult,
      );
      const run = async (tries: Try[], signal: AbortSignal): Promise<[Try[], TryResult[]]> => [
        tries,
        await judge(encoder, tries, signal),
      ];
      const weight = { of: bytesOf, most: AHEAD.bytesPerThread * (encoder.concurrency + 1) };
      const ahead = { concurrency: AHEAD.batches, weight, signal };
      for await (const [tries, results] of mapAhead(this.batches(sampler), ahead, run)) {
        for (const [at, tried] of tries.entries()) {
          const result = results[at] as TryResult;
          sampler.learn(tried, result);
          if (result.delta) await this.add(tried, result.delta, signal);
        }
      }
    });
  }

  /** Adds the index's own, and writes the catalogue. Returns what the manifest says of them, if there are any. */
  finish(indexBytes: Buffer, signal: AbortSignal): Promise<Version['deltas']> {
    return this.orWithout(async () => {
      const index = await deltasOfIndex(this.old.indexBytes, indexBytes, signal);
      if (index.length === 0 && this.files.length === 0) return undefined;
      const encode = (): Promise<Buffer> => encodeCatalogue({ index, files: this.files, packs: this.packs });
      let catalogue = await encode();
      if (this.unsentBytes > 0 && this.unsentBytes + catalogue.length > MAX_PACK_BYTES) {
        this.packs.push(await this.send(signal));
        catalogue = await encode();
      }
      const start = this.unsentBytes;
      this.unsent.push(catalogue);
      const { sha256, size } = await this.send(signal);
      return { sha256, size, start, indexFrom: index.length > 0 ? this.old.index.id : undefined };
    });
  }

  private async *batches(sampler: Sampler): AsyncGenerator<Try[]> {
    const { tree } = this.fill;
    let batch: Try[] = [];
    let bytes = 0;
    for (const target of deltaTargetsOf(tree, this.old.index, this.pairs)) {
      const aimed = await sampler.aimAt(target);
      if (!aimed) continue;
      batch.push(aimed);
      bytes += bytesOf([aimed]);
      if (bytes < BATCH_BYTES) continue;
      yield batch;
      batch = [];
      bytes = 0;
    }
    if (batch.length > 0) yield batch;
  }

  private async add({ target, base }: Try, delta: Buffer, signal: AbortSignal): Promise<void> {
    const { pair, firstChunk, chunks } = target;
    if (this.unsentBytes + delta.length > MAX_PACK_BYTES) this.packs.push(await this.send(signal));
    this.unsent.push(delta);
    this.unsentBytes += delta.length;
    const from = { ...base, sha256: pair.old.sha256 };
    this.files.push({ entry: pair.entry, firstChunk, chunkCount: chunks.length, base: from, size: delta.length });
    for (const chunk of chunks) this.isMade[chunk] = 1;
  }

  /** Deltas are stored as a pack, since older collectors delete no other kind of key. */
  private async send(signal: AbortSignal): Promise<IndexedObject> {
    const body = Buffer.concat(this.unsent);
    this.unsent = [];
    this.unsentBytes = 0;
    const sha256 = sha256Hex(body);
    const pack = { name: packName(sha256), sha256, size: body.length };
    await this.fill.writer.put(pack, body, signal);
    this.bytes += pack.size;
    return pack;
  }

  private async orWithout<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return this.hasFailed ? undefined : await work();
    } catch (error) {
      if (hasCode(error, 'aborted', 'source_changed')) throw error;
      this.hasFailed = true;
      this.bytes = 0;
      this.warnings.push(`There are no deltas from ${shortId(this.old.index.id)}: ${messageOf(error)}`);
      return undefined;
    }
  }
}
