import { MAX_BLOCK_BYTES, MAX_PACK_BYTES } from '../../format/limits';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { forEachParallel } from '../../runtime/concurrency';
import { breathe } from '../../runtime/pace';
import type { Body } from '../../stores/body';
import type { ReliableStore } from '../../stores/reliable-store';
import { thisMachine } from '../../workers/machine';
import type { Crew } from '../../workers/task-runner';
import { inWindow, shareOfBytes } from '../window';
import { lacksRanges, type Piece, planSpans, type Span } from './spans';
import { expectationOf, keyOf, type StoredVersion } from './stored-version';

/** Each of many requests holds this much memory, however long it is. */
const SLICE_BYTES = 2 * MAX_BLOCK_BYTES;
/** More would keep the calling thread from its event loop. */
const SLICE_CHUNKS = 256;
const MOST_REQUESTS = 160;

/** Some pieces, unverified: ranges of the buffer or, with `from`, of a local file, for which the buffer has room. */
export type TakePieces = (pieces: (Piece & { from?: string })[], buffer: Buffer, key: string) => Promise<void>;

/** Fetches the chunks and hands them on as they arrive, in any order. Each strand is in storage order, and they take turns. */
export async function streamPieces(
  store: ReliableStore,
  stored: StoredVersion,
  strands: number[][],
  { crew, take, signal }: { crew: Crew; take: TakePieces; signal?: AbortSignal },
): Promise<void> {
  await breathe(signal);
  const wanted = strands.flat();
  const spans = (await lacksRanges(store, stored, wanted, signal))
    ? oneForEachObject(planSpans(stored.index, wanted))
    : inTurns(strands.map((strand) => planSpans(stored.index, strand)));
  const underWay = new Set<{ receivedBytes(): number }>();
  const rules = {
    shareOf: ({ start, end }: Span) => shareOfBytes(end - start),
    most: Math.min(store.traffic.mostRequests ?? MOST_REQUESTS, thisMachine().memoryBytes / MAX_PACK_BYTES),
    partialBytes: () => sumOf([...underWay], (body) => body.receivedBytes()),
    signal,
  };
  await inWindow(store, paced(spans, signal), rules, async (span, signal) => {
    const object = stored.index.objects[span.object] as IndexedObject;
    const [key, expected] = [keyOf(stored, object), expectationOf(stored, object, signal)];
    const slices = slicesOf(span);
    async function* arriving(body: Body): AsyncGenerator<{ pieces: Piece[]; buffer: Buffer }> {
      for (let slice = slices[0]; slice; slice = slices[0]) {
        // After a failure it is not given back: a read that was given up may still fill it.
        const buffer = crew.buffers.take(slice.end - slice.start);
        if (!body.path) await body.readAt(slice.start, buffer);
        slices.shift();
        const moved = body.path ? 0 : slice.start;
        const pieces = slice.pieces.map((piece) => ({
          ...piece,
          start: piece.start - moved,
          end: piece.end - moved,
          from: body.path,
        }));
        yield { pieces, buffer };
      }
    }
    const takeSlices = async (body: Body): Promise<void> => {
      underWay.add(body);
      // A few requests for small files are work enough for every thread.
      const concurrency = Math.ceil((2 * crew.size) / underWay.size);
      await forEachParallel(arriving(body), { concurrency, signal }, async ({ pieces, buffer }) => {
        await take(pieces, buffer, key);
        crew.buffers.give(buffer);
      }).finally(() => underWay.delete(body));
    };
    // A retry goes on from the first slice that was not handed on.
    await store.retrying(signal, async () => {
      if (slices[0]) await store.receive(key, { start: slices[0].start, end: span.end }, expected, crew, takeSlices);
    });
  });
}

/** A window's worth of requests, made in one go, would keep the calling thread from its event loop. */
async function* paced(spans: Iterable<Span>, signal: AbortSignal | undefined): AsyncGenerator<Span> {
  for (const span of spans) {
    await breathe(signal);
    yield span;
  }
}

function* inTurns<T>(sources: Iterator<T>[]): Generator<T> {
  for (let source = sources.shift(); source; source = sources.shift()) {
    const next = source.next();
    if (next.done) continue;
    sources.push(source);
    yield next.value;
  }
}

function slicesOf(span: Span): Omit<Span, 'object'>[] {
  const slices: Omit<Span, 'object'>[] = [];
  let chunks = 0;
  for (const piece of span.pieces) {
    let slice = slices.at(-1);
    if (!slice || piece.end - slice.start > SLICE_BYTES || chunks >= SLICE_CHUNKS) {
      chunks = 0;
      slice = { start: piece.start, end: piece.end, pieces: [] };
      slices.push(slice);
    }
    chunks += piece.chunks.length;
    slice.end = piece.end;
    slice.pieces.push(piece);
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
