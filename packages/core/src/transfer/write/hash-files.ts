import { throwIfAborted } from '../../errors';
import { HASH_BYTES } from '../../format/hash';
import { MIB } from '../../format/limits';
import { sumOf } from '../../format/tree';
import { forEachParallel, mapAhead } from '../../runtime/concurrency';
import type { Crew } from '../../workers/task-runner';
import type { Scanned } from '../tasks/scanning';
import type { Source, SourceFile } from './source';
import { failToRead, prepareParts, readWhole } from './source-parts';

/** A file up to this size is scanned whole, in a batch with its neighbours. */
const WINDOW_BYTES = 4 * MIB;
const FILES_A_BATCH = 512;
/** One for each task that a window goes through. */
const WINDOWS_AT_WORK = 3;

/** Hears of one file, from just before it is read. */
export interface FileListener {
  /** In order. The hash is at `start` of `hashes`. */
  chunk(hashes: Uint8Array, start: number, size: number, checksum: number): void;
  /** With no hash, the file is one chunk, and has that one's. */
  end(sha256: string | undefined): void;
}

export interface Hashing {
  source: Source;
  crew: Crew;
  /** Called once for each file, in their order. */
  listenToNext(): FileListener;
  advance(bytes: number): void;
  signal?: AbortSignal;
}

/** Cuts and hashes files that are not empty, several at once. */
export function hashFiles(files: SourceFile[], hashing: Hashing): Promise<void> {
  const { crew, signal } = hashing;
  // A large file keeps up to three threads busy.
  const weight = { of: (batch: SourceFile[]) => Number(isLarge(batch[0])), most: Math.ceil((crew.size + 1) / 2) };
  return forEachParallel(scanBatches(files), { concurrency: 2 * crew.size, weight, signal }, (batch, signal) =>
    isLarge(batch[0])
      ? hashLarge(batch[0] as SourceFile, { ...hashing, signal })
      : hashBatch(batch, { ...hashing, signal }),
  );
}

function isLarge(file: SourceFile | undefined): boolean {
  return file !== undefined && file.size > WINDOW_BYTES;
}

/** A large file comes alone. */
function* scanBatches(files: SourceFile[]): Generator<SourceFile[]> {
  let [batch, bytes]: [SourceFile[], number] = [[], 0];
  for (const file of files) {
    if (batch.length === FILES_A_BATCH || (bytes > 0 && bytes + file.size > WINDOW_BYTES)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(file);
    bytes += file.size;
  }
  if (batch.length > 0) yield batch;
}

async function hashBatch(files: SourceFile[], hashing: Hashing): Promise<void> {
  const { source, crew, signal } = hashing;
  const listeners = files.map(() => hashing.listenToNext());
  const parts = files.map((file) => ({ file, offset: 0, length: file.size }));
  const bytes = crew.buffers.take(sumOf(files, ({ size }) => size));
  const scanned = await crew.run('scanFiles', await prepareParts(source, parts, bytes, signal), bytes);
  if ('unreadable' in scanned) return failToRead(parts[scanned.unreadable]);
  hashing.advance(bytes.length);
  crew.buffers.give(bytes);
  const fileHashes = scanned.fileHashes.reverse();
  let next = 0;
  for (const [at, { size }] of files.entries()) {
    const [listener, first] = [listeners[at] as FileListener, next];
    for (let told = 0; told < size; next++) told += tell(listener, scanned, next);
    listener.end(next > first + 1 ? fileHashes.pop() : undefined);
  }
}

async function hashLarge(file: SourceFile, hashing: Hashing): Promise<void> {
  const { source, crew, signal } = hashing;
  const listener = hashing.listenToNext();
  const [whole, cutter] = [crew.lane(), crew.lane()];
  const offsets = Array.from({ length: Math.ceil(file.size / WINDOW_BYTES) }, (_, number) => number * WINDOW_BYTES);
  const read = async (offset: number, signal: AbortSignal): Promise<{ bytes: Buffer; isLast: boolean }> => {
    const bytes = crew.buffers.take(Math.min(WINDOW_BYTES, file.size - offset));
    await readWhole(file, offset, bytes, signal);
    return { bytes, isLast: offset + bytes.length === file.size };
  };
  const windows = mapAhead(offsets, { concurrency: Math.max(source.concurrency / 2, 2), signal }, read);
  const results = mapAhead(windows, { concurrency: WINDOWS_AT_WORK, signal }, async ({ bytes, isLast }) => {
    const sha256 = await whole.run('hashWindow', { isLast }, bytes);
    const { carried, bounds } = await cutter.run('cutWindow', { isLast }, bytes);
    const within = await crew.run('hashChunks', { bounds }, bytes);
    hashing.advance(bytes.length);
    crew.buffers.give(bytes);
    return { sha256, lists: [carried, within] };
  });
  try {
    for await (const { sha256, lists } of results) {
      throwIfAborted(signal);
      for (const list of lists) for (const number of list.sizes.keys()) tell(listener, list, number);
      if (sha256) listener.end(sha256);
    }
  } finally {
    whole.close();
    cutter.close();
  }
}

/** Returns the chunk's size. */
function tell(listener: FileListener, { hashes, sizes, checksums }: Scanned, number: number): number {
  listener.chunk(hashes, number * HASH_BYTES, sizes[number] as number, checksums[number] as number);
  return sizes[number] as number;
}
