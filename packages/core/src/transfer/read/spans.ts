import type { ChunkTable } from '../../format/chunk-table';
import { KIB, MAX_PACK_BYTES } from '../../format/limits';
import type { VersionIndex } from '../../format/version-index';
import type { ByteRange } from '../../stores/types';

/** Reading over a gap this small is cheaper than another request. */
export const MAX_GAP_BYTES = 32 * KIB;

/** Bytes that are decoded as one: a compressed block, or a lone chunk of a raw one. */
export interface Piece extends ByteRange {
  rawSize: number;
  /** Each chunk, and where it starts in the decoded bytes. */
  chunks: { chunk: number; start: number }[];
}

/** The range of an object that one request fetches. */
export interface Span extends ByteRange {
  object: number;
  pieces: Piece[];
}

/** The piece for chunks that lie one after another, from the start of a buffer. */
export function runOfChunks(table: ChunkTable, chunks: number[]): Piece {
  const piece: Piece = { start: 0, end: 0, rawSize: 0, chunks: [] };
  for (const chunk of chunks) {
    piece.chunks.push({ chunk, start: piece.end });
    piece.end += table.sizeOf(chunk);
  }
  return { ...piece, rawSize: piece.end };
}

/** Coalesces the chunks, in the order given, into ranges. */
export function* planSpans({ chunks, placement }: VersionIndex, wanted: Iterable<number>): Generator<Span> {
  let span: Span | undefined;
  for (const chunk of wanted) {
    const block = placement.block(placement.blockNumberOf(chunk));
    const within = placement.startOf(chunk);
    const compressed = block.storedSize < block.rawSize;
    const start = compressed ? block.offset : block.offset + within;
    const end = start + (compressed ? block.storedSize : chunks.sizeOf(chunk));
    const member = { chunk, start: compressed ? within : 0 };

    const last = span?.object === block.object ? span.pieces.at(-1) : undefined;
    if (last?.start === start) {
      last.chunks.push(member);
      continue;
    }
    const piece = { start, end, rawSize: compressed ? block.rawSize : end - start, chunks: [member] };
    if (span && last && start >= span.end && start - span.end <= MAX_GAP_BYTES && end - span.start <= MAX_PACK_BYTES) {
      span.pieces.push(piece);
      span.end = end;
      continue;
    }
    if (span) yield span;
    span = { object: block.object, start, end, pieces: [piece] };
  }
  if (span) yield span;
}
