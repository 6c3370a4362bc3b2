// The delta layout stores a delta for each chunk, so that any chunk can be read by itself.
import { KIB } from '../limits';
import type { ByteWriter } from './byte-stream';
import type { BaseRange } from './catalogue';
import { findEdits } from './codec';
import { EditReader } from './edit-reader';
import { packStreams, readersOf, type Streams, withWriters } from './streams';

/** A reader fetches all of a chunk's base. So what lies further than this from its longest match is inserted instead. */
const MARGIN_BYTES = 256 * KIB;
/** A shorter match is not worth another chunk of the base. */
const MIN_DISTANT_MATCH_BYTES = 256;

export interface ChunkDelta {
  bytes: Buffer;
  base: BaseRange;
}

/** Part of a chunk that is taken from the base. Its bytes are equal up to `copyEnd`, and changed from there. */
interface Match {
  start: number;
  copyEnd: number;
  end: number;
  shift: number;
}

/**
 * Matches a run of chunks against the base in one go, and then cuts the edits at the ends of the chunks. A chunk that
 * takes nothing from the base has no delta.
 */
export function encodeChunkDeltas(
  base: Buffer,
  target: Buffer,
  { sizes, shift: guess }: { sizes: number[]; shift: number },
): Promise<{ deltas: (ChunkDelta | undefined)[]; shift: number }> {
  return withWriters(async (streams) => {
    const shift = findEdits(base, target, guess, streams);
    const edit = new EditReader(readersOf(streams), base.length, target.length);
    const deltas: (ChunkDelta | undefined)[] = [];
    let start = 0;
    for (const size of sizes) {
      const chunk = { start, end: start + size };
      const matches = nearLongest(matchesIn(edit, chunk), chunk);
      deltas.push(matches.length > 0 ? await encodeChunk(base, target, chunk, matches) : undefined);
      start += size;
    }
    return { deltas, shift };
  });
}

type Range = { start: number; end: number };

/** Leaves the reader on the edit that reaches the end of the chunk, which the next chunk may share. */
function matchesIn(edit: EditReader, chunk: Range): Match[] {
  const matches: Match[] = [];
  do {
    const start = Math.max(edit.start, chunk.start);
    const end = Math.min(edit.changeEnd, chunk.end);
    if (end > start)
      matches.push({ start, copyEnd: Math.min(Math.max(edit.copyEnd, start), end), end, shift: edit.shift });
  } while (edit.end < chunk.end && edit.next());
  return matches;
}

function nearLongest(matches: Match[], chunk: Range): Match[] {
  const lengthOf = ({ start, end }: Match): number => end - start;
  const longest = matches.reduce<Match | undefined>(
    (best, match) => (best && lengthOf(best) >= lengthOf(match) ? best : match),
    undefined,
  );
  if (!longest) return [];
  return matches.filter((match) => {
    const margin = lengthOf(match) < MIN_DISTANT_MATCH_BYTES ? MARGIN_BYTES / 8 : MARGIN_BYTES;
    const drift = match.shift - longest.shift;
    return match.start + drift >= chunk.start - margin && match.end + drift <= chunk.end + margin;
  });
}

async function encodeChunk(base: Buffer, target: Buffer, chunk: Range, matches: Match[]): Promise<ChunkDelta> {
  let baseStart = base.length;
  let baseEnd = 0;
  for (const { start, end, shift } of matches) {
    baseStart = Math.min(baseStart, start + shift);
    baseEnd = Math.max(baseEnd, end + shift);
  }
  // The stored shifts count from the start of the chunk and of its own base, so this one is stored as zero.
  const zeroShift = baseStart - chunk.start;
  const hasLeadingInsertion = (matches[0] as Match).start > chunk.start;
  const emptyMatch = { start: chunk.start, copyEnd: chunk.start, end: chunk.start, shift: zeroShift };
  const all = hasLeadingInsertion ? [emptyMatch, ...matches] : matches;
  const bytes = await withWriters((streams) => {
    writeMatches(streams, all, { base, target, zeroShift, end: chunk.end });
    return packStreams(streams);
  });
  return { bytes, base: { offset: baseStart, length: baseEnd - baseStart } };
}

/** Whatever lies between two matches is inserted. */
function writeMatches(
  { jumps, copied, changed, inserted, differences, insertions }: Streams<ByteWriter>,
  matches: Match[],
  { base, target, zeroShift, end: chunkEnd }: { base: Buffer; target: Buffer; zeroShift: number; end: number },
): void {
  let shiftBefore = zeroShift;
  for (let number = 0; number < matches.length; number++) {
    const { start, copyEnd, end, shift } = matches[number] as Match;
    const nextStart = matches[number + 1]?.start ?? chunkEnd;
    jumps.signed(shift - shiftBefore);
    copied.number(copyEnd - start);
    changed.number(end - copyEnd);
    inserted.number(nextStart - end);
    for (let at = copyEnd; at < end; at++) differences.byte((target[at] as number) - (base[at + shift] as number));
    if (end < nextStart) insertions.append(target, end, nextStart);
    shiftBefore = shift;
  }
}
