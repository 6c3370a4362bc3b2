import { MAX_PACK_BYTES } from '../../format/limits';
import type { IndexedObject } from '../../format/version-index';
import type { Buffers } from '../../runtime/buffer-pool';
import { mapAhead } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import type { ByteRange } from '../../stores/types';
import { lacksRanges, planSpans, type Span } from './spans';
import { expectationOf, keyOf, type StoredVersion } from './stored-version';

/** Eight full packs in flight fill a fast link and hold 64 MiB. Smaller requests may be more. */
export const READ_AHEAD = {
  concurrency: 32,
  weight: { of: (range: ByteRange) => range.end - range.start, most: 8 * MAX_PACK_BYTES },
};

export type Fetched = { span: Span; key: string; bytes: Buffer };

/** Fetches the ranges that hold the wanted chunks, in parallel, and yields them in order, unverified. */
export async function* fetchSpans(
  store: ReliableStore,
  stored: StoredVersion,
  wanted: number[],
  pool: Buffers,
  signal?: AbortSignal,
): AsyncGenerator<Fetched> {
  const { index } = stored;
  const spans = planSpans(index, wanted);
  if (await lacksRanges(store, stored, wanted, signal)) return yield* fetchInOnePass(store, stored, spans, signal);
  yield* mapAhead(spans, { ...READ_AHEAD, signal }, async (span, signal) => {
    const { key, object } = locate(stored, span.object);
    const into = pool.take(span.end - span.start);
    return {
      span,
      key,
      bytes: await store.read(key, span.start, into, expectationOf(stored, object, signal)),
    };
  });
}

function locate(stored: StoredVersion, number: number): { key: string; object: IndexedObject } {
  const object = stored.index.objects[number] as IndexedObject;
  return { key: keyOf(stored, object), object };
}

/** For a server that ignores ranges, where a request for each span would send a large object again and again. */
async function* fetchInOnePass(
  store: ReliableStore,
  stored: StoredVersion,
  spans: Iterable<Span>,
  signal?: AbortSignal,
): AsyncGenerator<Fetched> {
  let open: { key: string; body: AsyncGenerator<Uint8Array>; position: number; rest: Uint8Array } | undefined;
  try {
    for (const span of spans) {
      const { key, object } = locate(stored, span.object);
      if (open?.key !== key || open.position > span.start) {
        await open?.body.return(undefined);
        const body = store.stream(key, { start: 0, end: object.size }, expectationOf(stored, object, signal));
        open = { key, body, position: 0, rest: new Uint8Array() };
      }
      const bytes = Buffer.allocUnsafe(span.end - span.start);
      while (open.position < span.end) {
        if (open.rest.length === 0) open.rest = (await open.body.next()).value;
        const taken = open.rest.subarray(0, span.end - open.position);
        const skipped = Math.max(span.start - open.position, 0);
        if (skipped < taken.length) bytes.set(taken.subarray(skipped), open.position + skipped - span.start);
        open.position += taken.length;
        open.rest = open.rest.subarray(taken.length);
      }
      yield { span, key, bytes };
    }
  } finally {
    await open?.body.return(undefined);
  }
}
