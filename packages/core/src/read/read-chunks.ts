import { createHash } from 'node:crypto';
import { integrityError, quote } from '../errors';
import { decodeBlock } from '../format/codec';
import { MAX_PACK_BYTES } from '../format/limits';
import type { ChunkedFile } from '../format/tree';
import type { IndexedObject } from '../format/version-index';
import type { Dataset } from '../manifest/dataset';
import { mapAhead } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import { type Piece, planSpans, type Span } from './spans';
import { expectationOf, type StoredVersion } from './stored-version';

/** Eight full packs in flight fill a fast link and hold 64 MiB. Smaller requests may be more. */
const READ_AHEAD = { concurrency: 32, bytes: 8 * MAX_PACK_BYTES };
const DECODES_AHEAD = 4;

export interface VerifiedChunk {
  chunk: number;
  bytes: Buffer;
}

type Fetched = { span: Span; bytes: Buffer };

/** Yields the chunks in the order asked for, each checked against its hash. */
export async function* readChunks(
  dataset: Dataset,
  stored: StoredVersion,
  wanted: number[],
  signal?: AbortSignal,
): AsyncGenerator<VerifiedChunk> {
  const { index } = stored;
  const decoded = mapAhead(
    piecesOf(fetchSpans(dataset, stored, wanted, signal)),
    { concurrency: DECODES_AHEAD, signal },
    async ({ piece, object, bytes }) => {
      const where = quote(locate(stored, object).key);
      return { piece, where, raw: await decodeBlock(bytes, piece.rawSize, where) };
    },
  );
  for await (const { piece, where, raw } of decoded) {
    for (const { chunk, start } of piece.chunks) {
      const bytes = raw.subarray(start, start + index.chunks.sizeOf(chunk));
      if (!index.chunks.matches(chunk, bytes)) throw integrityError(`A chunk of ${where} does not match its hash`);
      yield { chunk, bytes };
      await breathe(signal);
    }
  }
}

/** A file's bytes, in order. Fails at the end if sound chunks do not add up to the file that the id names. */
export async function* readFileBytes(
  dataset: Dataset,
  stored: StoredVersion,
  file: ChunkedFile,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  for await (const { bytes } of readChunks(dataset, stored, file.chunks, signal)) {
    hash.update(bytes);
    yield bytes;
  }
  if (hash.digest('hex') !== file.sha256) throw wrongFileHash(file);
}

export function wrongFileHash(file: ChunkedFile): Error {
  return integrityError(`The file ${quote(file.path)} does not match its hash`);
}

export async function gather(pieces: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
}

function locate({ prefix, index }: StoredVersion, number: number): { key: string; object: IndexedObject } {
  const object = index.objects[number] as IndexedObject;
  return { key: `${prefix}/${object.name}`, object };
}

async function* piecesOf(
  fetched: AsyncIterable<Fetched>,
): AsyncGenerator<{ piece: Piece; object: number; bytes: Buffer }> {
  for await (const { span, bytes } of fetched) {
    for (const piece of span.pieces) {
      yield { piece, object: span.object, bytes: bytes.subarray(piece.start - span.start, piece.end - span.start) };
    }
  }
}

async function* fetchSpans(
  dataset: Dataset,
  stored: StoredVersion,
  wanted: number[],
  signal?: AbortSignal,
): AsyncGenerator<Fetched> {
  const { index } = stored;
  const spans = planSpans(index, wanted);
  const large = index.objects.findIndex(({ size }) => size > MAX_PACK_BYTES);
  if (wanted.length > 1 && large >= 0 && !(await dataset.objects.honoursRanges(locate(stored, large).key, signal))) {
    return yield* fetchInOnePass(dataset, stored, spans, signal);
  }
  const weight = { of: (span: Span) => span.end - span.start, most: READ_AHEAD.bytes };
  yield* mapAhead(spans, { concurrency: READ_AHEAD.concurrency, weight, signal }, async (span, signal) => {
    const { key, object } = locate(stored, span.object);
    return { span, bytes: await dataset.objects.read(key, span, expectationOf(index.id, object, signal)) };
  });
}

/** For a server that ignores ranges, where a request for each span would send a large object again and again. */
async function* fetchInOnePass(
  dataset: Dataset,
  stored: StoredVersion,
  spans: Iterable<Span>,
  signal?: AbortSignal,
): AsyncGenerator<Fetched> {
  let open: { object: number; body: AsyncGenerator<Uint8Array>; position: number; rest: Uint8Array } | undefined;
  try {
    for (const span of spans) {
      if (open?.object !== span.object || open.position > span.start) {
        await open?.body.return(undefined);
        const { key, object } = locate(stored, span.object);
        const body = dataset.objects.stream(
          key,
          { start: 0, end: object.size },
          expectationOf(stored.index.id, object, signal),
        );
        open = { object: span.object, body, position: 0, rest: new Uint8Array() };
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
      yield { span, bytes };
    }
  } finally {
    await open?.body.return(undefined);
  }
}
