// Applies deltas. None of these tasks checks its result: the sink that takes it does.
import { readRange } from '../../disk/files';
import { hasCode } from '../../errors';
import { applyDelta } from '../../format/delta/codec';
import { EditReader } from '../../format/delta/edit-reader';
import { openStreams } from '../../format/delta/streams';
import { addBytes, traceDelta, type WantedRange } from '../../format/delta/trace';
import { KIB } from '../../format/limits';
import { sumOf } from '../../format/tree';
import { asBuffer } from '../../runtime/bytes';
import { yieldToEventLoop } from '../../runtime/pace';

/** Reading over a gap this small is cheaper than another read. */
const MAX_GAP_BYTES = 64 * KIB;
/** The publisher's deltas break a window into far fewer pieces. This bounds the memory that hostile ones can take. */
const MAX_RANGES = 1024 * 1024;

/** Part of a delta's base. It is in a local file, or made by the delta with this number, or else nowhere at hand. */
export interface BasePart {
  /** Where it starts in the base, and in its source. */
  start: number;
  offset: number;
  length: number;
  source: string | number | undefined;
}

export interface DeltaInChain {
  /** The delta itself, or where it is in a file. */
  stored: Uint8Array | { path: string; offset: number; size: number };
  length: number;
  baseLength: number;
  base: BasePart[];
}

/** Reads the base into the first buffer, and fills the second. False if that fails in any way. */
export async function applyLocalDelta(
  { path, offset, delta }: { path: string; offset: number; delta: Uint8Array },
  buffers: Buffer[],
): Promise<boolean> {
  const [base, target] = buffers as [Buffer, Buffer];
  try {
    await applyDelta(await readRange(path, offset, base.length, base), asBuffer(delta), target);
    return true;
  } catch {
    return false;
  }
}

/**
 * Fills the second buffer with the first delta's target. Each delta's base is made only by later ones in the list. Files
 * are read through the first buffer, which has room for any delta and any target. False if a delta is damaged or a file is gone.
 */
export async function applyChain({ deltas }: { deltas: DeltaInChain[] }, buffers: Buffer[]): Promise<boolean> {
  const [window, output] = buffers as [Buffer, Buffer];
  output.fill(0);
  const wanted = new Map<BasePart['source'], WantedRange[]>([[0, [{ from: 0, length: output.length, to: 0 }]]]);
  try {
    for (const [number, { stored, length, baseLength, base }] of deltas.entries()) {
      const ranges = wanted.get(number);
      if (!ranges) continue;
      wanted.delete(number);
      const bytes =
        'path' in stored ? await readRange(stored.path, stored.offset, stored.size, window) : asBuffer(stored);
      const edits = new EditReader(await openStreams(bytes, length), baseLength, length);
      const maxRanges = MAX_RANGES - sumOf(wanted.values(), (waiting) => waiting.length);
      for (const range of traceDelta(edits, ranges, output, maxRanges)) sortBySource(range, base, wanted);
      await yieldToEventLoop();
    }
    for (const [path, ranges] of wanted) if (typeof path === 'string') await addFromFile(path, ranges, window, output);
    return true;
  } catch {
    return false;
  }
}

function sortBySource(range: WantedRange, parts: BasePart[], wanted: Map<BasePart['source'], WantedRange[]>): void {
  for (const { start, offset, length, source } of parts) {
    const from = Math.max(range.from, start);
    const end = Math.min(range.from + range.length, start + length);
    if (end <= from) continue;
    const ranges = wanted.get(source) ?? [];
    if (ranges.push({ from: offset + from - start, length: end - from, to: range.to + from - range.from }) === 1)
      wanted.set(source, ranges);
  }
}

async function addFromFile(path: string, ranges: WantedRange[], window: Buffer, output: Buffer): Promise<void> {
  const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);
  const outputView = viewOf(output);
  ranges.sort((a, b) => a.from - b.from);
  for (let first = 0; first < ranges.length; ) {
    const start = (ranges[first] as WantedRange).from;
    let end = start;
    let last = first;
    for (let next = ranges[last]; next && next.from <= end + MAX_GAP_BYTES; next = ranges[++last]) {
      if (last > first && next.from + next.length - start > window.length) break;
      end = Math.max(end, next.from + next.length);
    }
    const bytes = viewOf(await readRange(path, start, end - start, window));
    for (const { from, length, to } of ranges.slice(first, last))
      addBytes(bytes, outputView, { from: from - start, length, to });
    first = last;
    await yieldToEventLoop();
  }
}

/** A chunk that is stored only as a delta. `start` and `size` say where that is in the task's first buffer. */
export interface ChunkToRebuild {
  start: number;
  size: number;
  baseLength: number;
  length: number;
}

/**
 * The buffers hold the deltas, their bases one after another, and the chunks that this makes, one after another.
 * Returns what was wrong with the first delta that is damaged.
 */
export async function rebuildChunks(
  { chunks }: { chunks: ChunkToRebuild[] },
  buffers: Buffer[],
): Promise<string | undefined> {
  const [deltas, bases, output] = buffers as [Buffer, Buffer, Buffer];
  let baseAt = 0;
  let outputAt = 0;
  for (const { start, size, baseLength, length } of chunks) {
    try {
      const base = bases.subarray(baseAt, baseAt + baseLength);
      await applyDelta(base, deltas.subarray(start, start + size), output.subarray(outputAt, outputAt + length));
    } catch (error) {
      if (hasCode(error, 'integrity')) return error.message;
      throw error;
    }
    baseAt += baseLength;
    outputAt += length;
    await yieldToEventLoop();
  }
  return undefined;
}
