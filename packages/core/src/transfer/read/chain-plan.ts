// Works out where the base of each delta in a chain comes from, and which deltas are cheaper than the chunks that they make.
import { ChunkTable } from '../../format/chunk-table';
import type { PlacedDelta } from '../../format/delta/catalogue';
import { type ChunkedFile, filesOf, sumOf, type Tree } from '../../format/tree';
import { yieldToEventLoop } from '../../runtime/pace';
import type { BasePart } from '../tasks/applying';
import type { OpenedStep } from './delta-chain';
import type { LocalChunks } from './local-chunks';
import { pathIfPresent, type ReusableVersion } from './local-source';
import { chunkOffsetsOf, partsOfRange } from './read-chunks';
import type { StoredDeltas } from './stored-deltas';

export interface ChainedDelta {
  /** Deltas are numbered along the chain, so a base is always made by ones with lower numbers. */
  number: number;
  stored: StoredDeltas;
  placed: PlacedDelta;
  base: ChainedPart[];
  /** The share of its base that is nowhere at hand, here or further back. About that share of its chunks will be wrong. */
  missingShare: number;
}

type ChainedPart = Omit<BasePart, 'source'> & { source: string | ChainedDelta | undefined };

/** A delta that makes wanted chunks, and where in its target each of them starts. */
export interface UsefulDelta {
  delta: ChainedDelta;
  chunks: { chunk: number; start: number }[];
}

export class ChainPlan {
  private count = 0;
  /** The chunks that the steps so far make, and where each is in the target of a delta. */
  private readonly made = new ChunkTable();
  private readonly makers: { delta: ChainedDelta; start: number }[] = [];
  private previous: Tree | undefined;

  constructor(
    private readonly reusable: ReusableVersion[],
    private readonly local: LocalChunks,
  ) {}

  /** Takes the steps oldest first. */
  async add({ tree, catalogue }: OpenedStep, signal?: AbortSignal): Promise<void> {
    if (catalogue) await this.addDeltas(tree, catalogue, signal);
    this.previous = tree;
  }

  private async addDeltas(
    tree: Tree,
    { stored, deltas }: NonNullable<OpenedStep['catalogue']>,
    signal?: AbortSignal,
  ): Promise<void> {
    const sought = new Set(deltas.map(({ base }) => base.sha256));
    const paths = this.localFiles(sought);
    const files = filesOf(this.previous?.entries ?? []).filter(({ sha256 }) => sought.has(sha256));
    const earlier = new Map(
      files.map((file) => [file.sha256, { file, offsets: chunkOffsetsOf(this.previous as Tree, file) }]),
    );
    const chained: ChainedDelta[] = [];
    for (const placed of deltas) {
      const { sha256, offset, length } = placed.base;
      const path = paths.get(sha256);
      const old = path === undefined ? earlier.get(sha256) : undefined;
      const base = old ? this.partsByChunk(old, placed) : [{ start: 0, offset, length, source: path }];
      const missingBytes = sumOf(base, (part) => part.length * missingShareOf(part));
      chained.push({ number: this.count++, stored, placed, base, missingShare: missingBytes / Math.max(length, 1) });
      await yieldToEventLoop(signal);
    }
    for (const delta of chained) this.noteChunks(tree, delta);
  }

  /** Of the deltas that make these chunks, returns those that pay, in the order of the chain. */
  choose(table: ChunkTable, wanted: number[], costOf: (chunk: number) => number): UsefulDelta[] {
    const useful = new Map<ChainedDelta, UsefulDelta>();
    for (const chunk of wanted) {
      const maker = this.makers[this.made.find(table, chunk) ?? -1];
      if (!maker) continue;
      const entry = useful.get(maker.delta) ?? { delta: maker.delta, chunks: [] };
      entry.chunks.push({ chunk, start: maker.start });
      useful.set(maker.delta, entry);
    }
    const savingOf = ({ delta, chunks }: UsefulDelta): number =>
      (1 - delta.missingShare) * sumOf(chunks, ({ chunk }) => costOf(chunk));
    const candidates = [...useful.values()].filter((each) => each.delta.placed.size < savingOf(each));
    const fetched = new Set<ChainedDelta>();
    // Neighbouring deltas share the ones before them, so those of one file are judged together.
    return groupsOf(candidates.sort((a, b) => a.delta.number - b.delta.number)).flatMap((group) => {
      const needed = withBases(group.map(({ delta }) => delta)).filter((delta) => !fetched.has(delta));
      if (sumOf(needed, ({ placed }) => placed.size) >= sumOf(group, savingOf)) return [];
      for (const delta of needed) fetched.add(delta);
      return group;
    });
  }

  private localFiles(sought: Set<string>): Map<string, string> {
    const paths = new Map<string, string>();
    for (const { root, tree } of this.reusable) {
      for (const file of filesOf(tree.entries)) {
        const path = sought.has(file.sha256) && !paths.has(file.sha256) ? pathIfPresent(root, file) : undefined;
        if (path !== undefined) paths.set(file.sha256, path);
      }
    }
    return paths;
  }

  /** The base is part of a file of the step before, each of whose chunks is on this disk, or is made by a delta, or neither. */
  private partsByChunk(
    { file, offsets }: { file: ChunkedFile; offsets: number[] },
    { base }: PlacedDelta,
  ): ChainedPart[] {
    const table = (this.previous as Tree).chunks;
    const parts: ChainedPart[] = [];
    let filled = 0;
    for (const { chunk, start, end } of partsOfRange(file, offsets, {
      start: base.offset,
      end: base.offset + base.length,
    })) {
      const place = this.local.locate(table, chunk);
      const maker = this.makers[this.made.find(table, chunk) ?? -1];
      const source = place?.path ?? maker?.delta;
      const offset = (place?.offset ?? maker?.start ?? 0) + start;
      const last = parts.at(-1);
      if (last && last.source === source && last.offset + last.length === offset) last.length += end - start;
      else parts.push({ start: filled, offset, length: end - start, source });
      filled += end - start;
    }
    return parts;
  }

  /** If a chunk is made twice, the earlier delta has the shorter chain, so it stays unless more of its base is missing. */
  private noteChunks({ chunks: table }: Tree, delta: ChainedDelta): void {
    let start = 0;
    for (const chunk of delta.placed.chunks) {
      const number = this.made.adopt(table, chunk);
      const known = this.makers[number];
      if (!known || delta.missingShare < known.delta.missingShare) this.makers[number] = { delta, start };
      start += table.sizeOf(chunk);
    }
  }
}

/** These deltas and all that their bases depend on, newest first. */
export function withBases(deltas: ChainedDelta[]): ChainedDelta[] {
  const all = new Set(deltas);
  for (const { base } of all) for (const { source } of base) if (typeof source === 'object') all.add(source);
  return [...all].sort((a, b) => b.number - a.number);
}

function missingShareOf({ source }: ChainedPart): number {
  return typeof source === 'object' ? source.missingShare : Number(source === undefined);
}

/** Splits deltas that are in the order of the chain, wherever the step or the file changes. */
function groupsOf(useful: UsefulDelta[]): UsefulDelta[][] {
  const groups: UsefulDelta[][] = [];
  for (const each of useful) {
    const last = groups.at(-1)?.at(-1)?.delta;
    if (last?.stored === each.delta.stored && last.placed.entry === each.delta.placed.entry) groups.at(-1)?.push(each);
    else groups.push([each]);
  }
  return groups;
}
