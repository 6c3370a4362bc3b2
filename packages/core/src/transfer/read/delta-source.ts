import fs from 'node:fs';
import { bestEffort, writeRanges } from '../../disk/files';
import { tempPathIn } from '../../disk/replace-if';
import { throwIfAborted } from '../../errors';
import { MAX_TARGET_BYTES } from '../../format/delta/catalogue';
import { sumOf } from '../../format/tree';
import { downloadBytesOf, type VersionIndex } from '../../format/version-index';
import { forEachParallel } from '../../runtime/concurrency';
import type { Runner } from '../context';
import type { DeltaInChain } from '../tasks/applying';
import { type ChainedDelta, ChainPlan, type UsefulDelta, withBases } from './chain-plan';
import type { ChunkSink, ChunkSource, DeliveryOptions } from './chunk-source';
import type { DeltaChain } from './delta-chain';
import type { LocalChunks } from './local-chunks';
import type { ReusableVersion } from './local-source';

/** Damage to a local file spoils a delta or two. After this many in a row, the rest are not worth fetching. */
const MAX_FAILURES = 3;

export interface DeltaSourceParts {
  chain: DeltaChain;
  index: VersionIndex;
  /** False if `--include` leaves some files out. */
  isWhole: boolean;
  /** The finished versions on this disk, and their chunks. */
  reusable: ReusableVersion[];
  local: LocalChunks;
  /** The deltas that others build on wait in a file here, so that memory does not grow with the chain. */
  workFolder: string;
}

/** The chunks that a chain of deltas makes out of local files. Whatever fails here is left to the next source. */
export class DeltaSource implements ChunkSource {
  private readonly spoolPath: string;
  /** Where each delta is in that file. */
  private readonly spooled = new Map<ChainedDelta, number>();
  private fetchedBytes = 0;
  private failures = 0;

  constructor(private readonly parts: DeltaSourceParts) {
    this.spoolPath = tempPathIn(parts.workFolder);
  }

  async deliverTo(sink: ChunkSink, { advance, signal }: DeliveryOptions): Promise<number> {
    const { runner } = sink;
    if (this.parts.reusable.length === 0 || sink.missingBytes === 0) return 0;
    try {
      const parallel = { concurrency: runner.size + 1, signal };
      await forEachParallel(this.arrivals(sink, signal), parallel, async ({ delta, chunks, bytes }, signal) => {
        throwIfAborted(signal);
        const { length } = delta.placed;
        const buffer = runner.buffers.take(length);
        const pieces = [{ start: 0, end: length, rawSize: length, chunks }];
        const isApplied = await this.apply(runner, delta, bytes, buffer);
        const written = isApplied ? await sink.write({ pieces, buffer, name: 'a delta', checkEach: true }) : undefined;
        runner.buffers.give(buffer);
        if (written?.bytes) this.failures = 0;
        else if (delta.missingShare === 0) this.failures++;
        advance?.(written?.bytes ?? 0);
      });
    } finally {
      bestEffort(() => fs.unlinkSync(this.spoolPath));
    }
    return this.fetchedBytes;
  }

  /** Yields each delta that pays, once all that it builds on is here. */
  private async *arrivals(sink: ChunkSink, signal?: AbortSignal): AsyncGenerator<UsefulDelta & { bytes: Buffer }> {
    try {
      const useful = new Map((await this.plan(sink, signal)).map((each) => [each.delta, each]));
      const needed = withBases([...useful.keys()]).reverse();
      const builtOn = new Set(needed.flatMap(({ base }) => base.map(({ source }) => source)));
      let spooledBytes = 0;
      for (const stored of new Set(needed.map((delta) => delta.stored))) {
        const ofStep = new Map(needed.filter((delta) => delta.stored === stored).map((delta) => [delta.placed, delta]));
        for await (const { delta: placed, bytes } of stored.fetch([...ofStep.keys()])) {
          if (this.failures >= MAX_FAILURES) return;
          const delta = ofStep.get(placed) as ChainedDelta;
          this.fetchedBytes += bytes.length;
          if (builtOn.has(delta)) {
            if (spooledBytes === 0) fs.writeFileSync(this.spoolPath, '');
            await writeRanges(this.spoolPath, [{ offset: spooledBytes, bytes }]);
            this.spooled.set(delta, spooledBytes);
            spooledBytes += bytes.length;
          }
          const wanted = useful.get(delta);
          if (wanted) yield { ...wanted, bytes };
        }
      }
    } catch {
      throwIfAborted(signal);
    }
  }

  private async plan(sink: ChunkSink, signal?: AbortSignal): Promise<UsefulDelta[]> {
    const { chain, index, isWhole, reusable, local } = this.parts;
    const wanted = sink.missing().flat();
    const costOf = (chunk: number): number =>
      downloadBytesOf(index, chunk, (base) => local.locate(index.chunks, base) !== undefined);
    const plan = new ChainPlan(reusable, local);
    for await (const step of chain.open(index, sumOf(wanted, costOf), { isWhole })) await plan.add(step, signal);
    return plan.choose(index.chunks, wanted, costOf);
  }

  private async apply(runner: Runner, delta: ChainedDelta, bytes: Buffer, target: Buffer): Promise<boolean> {
    const own = new Uint8Array(bytes);
    const [first, second] = delta.base;
    const path = second === undefined && typeof first?.source === 'string' ? first.source : undefined;
    const scratch = runner.buffers.take(path === undefined ? MAX_TARGET_BYTES : (first?.length ?? 0));
    const isApplied =
      first && path !== undefined
        ? await runner.run('applyLocalDelta', { path, offset: first.offset, delta: own }, scratch, target)
        : await runner.run('applyChain', { deltas: this.describeChain(delta, own) }, scratch, target);
    runner.buffers.give(scratch);
    return isApplied;
  }

  private describeChain(newest: ChainedDelta, bytes: Uint8Array): DeltaInChain[] {
    const chain = withBases([newest]);
    const numbers = new Map(chain.map((delta, number) => [delta, number]));
    return chain.map((delta) => {
      const { size, length, base } = delta.placed;
      return {
        stored: delta === newest ? bytes : { path: this.spoolPath, offset: this.spooled.get(delta) as number, size },
        length,
        baseLength: base.length,
        base: delta.base.map(({ source, ...part }) => ({
          ...part,
          source: typeof source === 'object' ? numbers.get(source) : source,
        })),
      };
    });
  }
}
