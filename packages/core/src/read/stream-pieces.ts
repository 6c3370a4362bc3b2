import { MAX_BLOCK_BYTES, MAX_PACK_BYTES } from '../format/limits';
import type { IndexedObject } from '../format/version-index';
import { BufferPool } from '../runtime/buffer-pool';
import type { ReliableStore } from '../stores/reliable-store';
import { inWindow, shareOfBytes } from '../stores/window';
import { thisMachine } from '../threads/machine';
import type { Slab } from '../threads/pool';
import { lacksRanges, type Piece, planSpans, type Span } from './spans';
import { expectationOf, keyOf, type StoredVersion } from './stored-version';

/** Each request holds this much memory, however long it is. */
const SLICE_BYTES = MAX_BLOCK_BYTES;
const MOST_REQUESTS = 160;

/** Some pieces, unverified, with their ranges counted from the start of the slab. */
export type TakePieces = (pieces: Piece[], slab: Slab, key: string) => Promise<void>;

/** Fetches the wanted chunks, which are in storage order, and hands them on as they arrive: in any order. */
export async function streamPieces(
  store: ReliableStore,
  stored: StoredVersion,
  wanted: number[],
  take: TakePieces,
  signal?: AbortSignal,
): Promise<void> {
  const pool = new BufferPool(SLICE_BYTES);
  const planned = planSpans(stored.index, wanted);
  const spans = (await lacksRanges(store, stored, wanted, signal)) ? oneForEachObject(planned) : planned;
  let partialBytes = 0;
  const rules = {
    shareOf: ({ start, end }: Span) => shareOfBytes(end - start),
    most: Math.min(store.traffic.mostRequests ?? MOST_REQUESTS, thisMachine().memoryBytes / MAX_PACK_BYTES),
    partialBytes: () => partialBytes,
    signal,
  };
  await inWindow(store, spans, rules, async (span, signal) => {
    const object = stored.index.objects[span.object] as IndexedObject;
    const key = keyOf(stored, object);
    const slices = slicesOf(span);
    let received = 0;
    try {
      // A retry goes on from the first slice that was not handed on.
      await store.retrying(signal, async () => {
        let position = slices[0]?.start ?? span.end;
        if (position === span.end) return;
        let slab: Slab | undefined;
        for await (const bytes of store.stream(
          key,
          { start: position, end: span.end },
          expectationOf(stored, object, signal),
        )) {
          const end = position + bytes.length;
          for (let slice = slices[0]; slice && slice.start < end; slice = slices[0]) {
            slab ??= { bytes: pool.take(slice.end - slice.start) };
            const from = Math.max(slice.start, position);
            slab.bytes.set(bytes.subarray(from - position, slice.end - position), from - slice.start);
            if (slice.end > end) break;
            await take(slice.pieces, slab, key);
            pool.give(slab.bytes);
            slab = undefined;
            slices.shift();
          }
          position = end;
          received += bytes.length;
          partialBytes += bytes.length;
        }
      });
    } finally {
      partialBytes -= received;
    }
  });
}

function slicesOf(span: Span): Omit<Span, 'object'>[] {
  const slices: Omit<Span, 'object'>[] = [];
  for (const piece of span.pieces) {
    let slice = slices.at(-1);
    if (!slice || piece.end - slice.start > SLICE_BYTES) {
      slice = { start: piece.start, end: piece.end, pieces: [] };
      slices.push(slice);
    }
    slice.end = piece.end;
    slice.pieces.push({ ...piece, start: piece.start - slice.start, end: piece.end - slice.start });
  }
  return slices;
}

/** For a server that ignores ranges, where a request for each span would send a large object again and again. */
function* oneForEachObject(spans: Iterable<Span>): Generator<Span> {
  let whole: Span | undefined;
  for (const span of spans) {
    if (whole?.object === span.object && span.start >= whole.end) {
      whole.pieces.push(...span.pieces);
      whole.end = span.end;
      continue;
    }
    if (whole) yield whole;
    whole = span;
  }
  if (whole) yield whole;
}
