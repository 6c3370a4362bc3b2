import { MAX_TARGET_BYTES } from '../../format/delta/catalogue';
import { KIB } from '../../format/limits';
import { chunksOf, type Tree } from '../../format/tree';
import type { Pair } from './pairs';

/** With its margins, the base of such a piece fits the buffer of a pack, of which an upload leaves many. */
const PIECE_BYTES = MAX_TARGET_BYTES - 128 * KIB;

/** A part of a file between two chunks that the old one has too, and what the old one has between them. */
export interface Stretch {
  start: number;
  end: number;
  oldStart: number;
  oldEnd: number;
}

/** Neighbouring chunks that the old version lacks: what one delta makes. */
export interface Piece {
  pair: Pair;
  /** Where each chunk of the old file starts. */
  oldOffsets: number[];
  stretch: Stretch;
  firstChunk: number;
  chunks: number[];
  offset: number;
  length: number;
}

/** In order. A chunk that comes several times is in the first piece alone. */
export function* piecesOf(tree: Tree, base: Tree, pairs: Pair[]): Generator<Piece> {
  const isTaken = new Uint8Array(tree.chunks.count);
  for (const pair of pairs) yield* piecesOfFile(tree, base, pair, isTaken);
}

function* piecesOfFile(tree: Tree, base: Tree, pair: Pair, isTaken: Uint8Array): Generator<Piece> {
  const { file, old } = pair;
  const oldOffsets: number[] = [];
  // A chunk that the old file repeats says nothing about where we are in it.
  const anchors = new Map<number, number | undefined>();
  for (const { chunk, offset } of chunksOf(base, old)) {
    oldOffsets.push(offset);
    anchors.set(chunk, anchors.has(chunk) ? undefined : offset);
  }

  let stretch: Stretch = { start: 0, end: 0, oldStart: 0, oldEnd: 0 };
  let pieces: Piece[] = [];
  const endStretch = (end: number, oldEnd: number): Piece[] => {
    const { start, oldStart } = stretch;
    const isMoved = oldEnd < oldStart;
    Object.assign(stretch, { end, oldEnd: isMoved ? Math.min(oldStart + end - start, old.size) : oldEnd });
    return pieces;
  };
  let number = -1;
  for (const { chunk, offset, size } of chunksOf(tree, file)) {
    number++;
    const inBase = base.chunks.find(tree.chunks, chunk);
    const anchor = inBase === undefined ? undefined : anchors.get(inBase);
    if (anchor !== undefined) {
      yield* endStretch(offset, anchor);
      [stretch, pieces] = [{ start: offset + size, end: 0, oldStart: anchor + size, oldEnd: 0 }, []];
    }
    if (inBase !== undefined || isTaken[chunk]) continue;
    isTaken[chunk] = 1;
    const last = pieces.at(-1);
    if (last && last.offset + last.length === offset && last.length + size <= PIECE_BYTES) {
      last.chunks.push(chunk);
      last.length += size;
    } else pieces.push({ pair, oldOffsets, stretch, firstChunk: number, chunks: [chunk], offset, length: size });
  }
  yield* endStretch(file.size, old.size);
}
