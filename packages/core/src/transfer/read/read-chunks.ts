import { createHash } from 'node:crypto';
import { integrityError, quote } from '../../errors';
import { decodeBlock } from '../../format/codec';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { ChunkedFile } from '../../format/tree';
import { BufferPool, type Buffers } from '../../runtime/buffer-pool';
import { mapAhead } from '../../runtime/concurrency';
import { breathe } from '../../runtime/pace';
import type { ReliableStore } from '../../stores/reliable-store';
import { type Fetched, fetchSpans } from './fetch-spans';
import type { Piece } from './spans';
import type { StoredVersion } from './stored-version';

const DECODES_AHEAD = 4;

/** The bytes are valid until the next chunk is asked for. Whoever keeps them longer copies them. */
export interface BorrowedChunk {
  chunk: number;
  bytes: Buffer;
}

export interface ReadOptions {
  signal?: AbortSignal;
  /** The caller checks them, or can do with wrong ones. */
  unchecked?: boolean;
  /** For a caller that reads again and again. */
  pool?: Buffers;
}

/** Yields the chunks in the order asked for, each checked against its hash. */
export async function* readChunks(
  store: ReliableStore,
  stored: StoredVersion,
  wanted: number[],
  { signal, unchecked, pool = new BufferPool(MAX_PACK_BYTES) }: ReadOptions,
): AsyncGenerator<BorrowedChunk> {
  const { chunks } = stored.index;
  const pieces = piecesOf(fetchSpans(store, stored, wanted, pool, signal));
  const decoded = mapAhead(pieces, { concurrency: DECODES_AHEAD, signal }, async ({ piece, from }) => {
    const bytes = from.bytes.subarray(piece.start - from.span.start, piece.end - from.span.start);
    return { piece, from, raw: await decodeBlock(bytes, piece.rawSize, quote(from.key)) };
  });
  for await (const { piece, from, raw } of decoded) {
    for (const { chunk, start } of piece.chunks) {
      const bytes = raw.subarray(start, start + chunks.sizeOf(chunk));
      const sound = unchecked || chunks.matches(chunk, bytes);
      if (!sound) throw wrongChunkHash(from.key);
      yield { chunk, bytes };
      await breathe(signal);
    }
    if (piece === from.span.pieces.at(-1)) pool.give(from.bytes);
  }
}

async function* piecesOf(fetched: AsyncIterable<Fetched>): AsyncGenerator<{ piece: Piece; from: Fetched }> {
  for await (const from of fetched) for (const piece of from.span.pieces) yield { piece, from };
}

/** A file's bytes, in order and the caller's to keep. Fails at the end if they are not the file that the id names. */
export async function* readFileBytes(
  store: ReliableStore,
  stored: StoredVersion,
  file: ChunkedFile,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  for await (const { bytes } of readChunks(store, stored, file.chunks, { signal })) {
    hash.update(bytes);
    yield Buffer.from(bytes);
  }
  if (hash.digest('hex') !== file.sha256) throw wrongFileHash(file);
}

export function wrongChunkHash(key: string): Error {
  return integrityError(`A chunk of ${quote(key)} does not match its hash`);
}

export function wrongFileHash(file: ChunkedFile): Error {
  return integrityError(`The file ${quote(file.path)} does not match its hash`);
}

export async function gather(pieces: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
}
