import { MAX_TARGET_BYTES } from '../../format/delta/catalogue';
import { KIB } from '../../format/limits';
import { chunksOf, chunkTest, type Tree } from '../../format/tree';
import type { Pair } from './pairs';

/** With its margins, the base of such a target fits the buffer of a pack, of which an upload leaves many. */
const TARGET_BYTES = MAX_TARGET_BYTES - 128 * KIB;

/** A part of a file between two chunks that the old one has too, and what the old one has between them. */
export interface Stretch {
  start: number;
  end: number;
  oldStart: number;
  oldEnd: number;
}

/** Neighbouring chunks that the old version lacks: what one delta makes. */
export interface DeltaTarget {
  pair: Pair;
  /** Where each chunk of the old file starts. */
  oldOffsets: number[];
  stretch: Stretch;
  firstChunk: number;
  chunks: number[];
  offset: number;
  length: number;
}

/** Yields the targets in order. A chunk that comes several times is in the first target alone. */
export function* deltaTargetsOf(
  tree: Tree,
  base: Tree,
  pairs: Pair[],
  isSkipped?: (chunk: number) => boolean,
): Generator<DeltaTarget> {
  const isOld = chunkTest(base, tree.chunks);
  const isTaken = new Uint8Array(tree.chunks.count);
  for (const { file } of pairs)
    for (const chunk of file.chunks) if (isOld(chunk) || isSkipped?.(chunk)) isTaken[chunk] = 1;
  for (const pair of pairs) yield* targetsOfFile(tree, base, pair, isTaken);
}

function* targetsOfFile(tree: Tree, base: Tree, pair: Pair, isTaken: Uint8Array): Generator<DeltaTarget> {
  const { file, old } = pair;
  const oldOffsets: number[] = [];
  // A chunk that the old file repeats says nothing about where we are in it.
  const anchors = new Map<number, number | undefined>();
  for (const { chunk, offset } of chunksOf(base, old)) {
    oldOffsets.push(offset);
    anchors.set(chunk, anchors.has(chunk) ? undefined : offset);
  }

  let stretch: Stretch = { start: 0, end: 0, oldStart: 0, oldEnd: 0 };
  let targets: DeltaTarget[] = [];
  const endStretch = (end: number, oldEnd: number): DeltaTarget[] => {
    const { start, oldStart } = stretch;
    const isMoved = oldEnd < oldStart;
    Object.assign(stretch, { end, oldEnd: isMoved ? Math.min(oldStart + end - start, old.size) : oldEnd });
    return targets;
  };
  let number = -1;
  for (const { chunk, offset, size } of chunksOf(tree, file)) {
    number++;
    const inBase = base.chunks.find(tree.chunks, chunk);
    const anchor = inBase === undefined ? undefined : anchors.get(inBase);
    if (anchor !== undefined) {
      yield* endStretch(offset, anchor);
      stretch = { start: offset + size, end: 0, oldStart: anchor + size, oldEnd: 0 };
      targets = [];
    }
    if (isTaken[chunk]) continue;
    isTaken[chunk] = 1;
    const last = targets.at(-1);
    if (last && last.offset + last.length === offset && last.length + size <= TARGET_BYTES) {
      last.chunks.push(chunk);
      last.length += size;
    } else targets.push({ pair, oldOffsets, stretch, firstChunk: number, chunks: [chunk], offset, length: size });
  }
  yield* endStretch(file.size, old.size);
}
