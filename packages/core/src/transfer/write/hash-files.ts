import { throwIfAborted } from '../../errors';
import { HASH_BYTES } from '../../format/hash';
import { MIB } from '../../format/limits';
import { sumOf } from '../../format/tree';
import { forEachParallel, mapAhead } from '../../runtime/concurrency';
import type { Runner, Sequence } from '../context';
import type { Scanned } from '../tasks/scanning';
import { type Source, type SourceFile, sourceChanged } from './source';
import { failToRead, prepareParts, readWhole } from './source-parts';

/** A file up to this size is scanned whole, in a batch with its neighbours. */
const WINDOW_BYTES = 4 * MIB;
const FILES_PER_BATCH = 512;
/** A window goes through three tasks, and each can work on another window. */
const WINDOWS_AT_WORK = 3;

/** Hears of one file, from just before it is read. */
export interface FileListener {
  /** The chunks come in order. The hash is at `start` of `hashes`. Returns the chunk's number. */
  chunk(hashes: Uint8Array, start: number, size: number, checksum: number): number;
  /** With no hash, the file is one chunk, and has that one's. */
  end(sha256: string | undefined): void;
  /** If this is given, a large file is only hashed, and is cut later. It hears of the checksum of each window. */
  window?(checksum: number): void;
}

/** Some chunks to pack. */
export interface ChunkGroup {
  chunks: number[];
  /** Their bytes, each in one or more pieces, if the caller has them. These need last only until the next group. */
  bytes?: Buffer[][];
}

interface ReadSettings {
  source: Source;
  runner: Runner;
  signal?: AbortSignal;
}

export interface ScanSettings extends ReadSettings {
  /** Called once for each file, in their order. */
  listenToNext(): FileListener;
  advance(bytes: number): void;
}

interface FileWindow {
  number: number;
  bytes: Buffer;
  isLast: boolean;
}

/** Cuts and hashes files that are not empty, several at once. */
export function hashFiles(files: SourceFile[], hashing: ScanSettings): Promise<void> {
  const { runner, signal } = hashing;
  // A large file keeps up to three threads busy.
  const weight = { of: (batch: SourceFile[]) => Number(isLarge(batch[0])), most: Math.ceil((runner.size + 1) / 2) };
  return forEachParallel(scanBatches(files), { concurrency: 2 * runner.size, weight, signal }, (batch, signal) =>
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
  let batch: SourceFile[] = [];
  let bytes = 0;
  for (const file of files) {
    if (batch.length === FILES_PER_BATCH || (bytes > 0 && bytes + file.size > WINDOW_BYTES)) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(file);
    bytes += file.size;
  }
  if (batch.length > 0) yield batch;
}

async function hashBatch(files: SourceFile[], hashing: ScanSettings): Promise<void> {
  const { source, runner, signal } = hashing;
  const listeners = files.map(() => hashing.listenToNext());
  const parts = files.map((file) => ({ file, offset: 0, length: file.size }));
  const bytes = runner.buffers.take(sumOf(files, ({ size }) => size));
  const scanned = await runner.run('scanFiles', await prepareParts(source, parts, bytes, signal), bytes);
  if ('unreadable' in scanned) return failToRead(parts[scanned.unreadable]);
  hashing.advance(bytes.length);
  runner.buffers.give(bytes);
  const fileHashes = scanned.fileHashes.reverse();
  let next = 0;
  for (const [at, { size }] of files.entries()) {
    const listener = listeners[at] as FileListener;
    const first = next;
    for (let passedBytes = 0; passedBytes < size; next++) passedBytes += passChunkOn(listener, scanned, next);
    listener.end(next > first + 1 ? fileHashes.pop() : undefined);
  }
}

async function hashLarge(file: SourceFile, hashing: ScanSettings): Promise<void> {
  const { runner, signal } = hashing;
  const listener = hashing.listenToNext();
  const whole = runner.sequence();
  const cutter = runner.sequence();
  const results = mapAhead(windowsOf(file, hashing), { concurrency: WINDOWS_AT_WORK, signal }, async (window) => {
    const { bytes, isLast } = window;
    const sha256 = await whole.run('hashWindow', { isLast }, bytes);
    const checksum = listener.window && (await cutter.run('checksumWindow', undefined, bytes));
    const lists = listener.window ? [] : await cut(window, cutter, runner, { withChecksums: true });
    hashing.advance(bytes.length);
    runner.buffers.give(bytes);
    return { sha256, checksum, lists };
  });
  try {
    for await (const { sha256, checksum, lists } of results) {
      throwIfAborted(signal);
      if (checksum !== undefined) listener.window?.(checksum);
      for (const list of lists) for (const number of list.sizes.keys()) passChunkOn(listener, list, number);
      if (sha256) listener.end(sha256);
    }
  } finally {
    whole.close();
    cutter.close();
  }
}

/** Cuts a large file that has only been hashed, and yields its chunks with their bytes. It fails if the file has changed. */
export async function* cutLarge(
  file: SourceFile,
  windowChecksums: number[],
  listener: FileListener,
  reading: ReadSettings,
): AsyncGenerator<Required<ChunkGroup>> {
  const { runner, signal } = reading;
  const cutter = runner.sequence();
  const results = mapAhead(windowsOf(file, reading), { concurrency: WINDOWS_AT_WORK, signal }, async (window) => {
    const lists = await cut(window, cutter, runner, { withChecksums: false });
    if ((await runner.run('checksumWindow', undefined, window.bytes)) !== windowChecksums[window.number])
      throw sourceChanged(file.path);
    return { bytes: window.bytes, lists };
  });
  // The start of a chunk that ends in the next window, and the window that it lies in.
  let carried: { piece: Buffer; window: Buffer } | undefined;
  try {
    for await (const { bytes, lists } of results) {
      throwIfAborted(signal);
      const group: Required<ChunkGroup> = { chunks: [], bytes: [] };
      let start = -(carried?.piece.length ?? 0);
      for (const { hashes, sizes } of lists) {
        for (const [at, size] of sizes.entries()) {
          const piece = bytes.subarray(Math.max(start, 0), start + size);
          group.chunks.push(listener.chunk(hashes, at * HASH_BYTES, size, 0));
          group.bytes.push(carried && start < 0 ? [carried.piece, piece] : [piece]);
          start += size;
        }
      }
      yield group;
      if (carried) runner.buffers.give(carried.window);
      carried = { piece: bytes.subarray(start), window: bytes };
    }
    if (carried) runner.buffers.give(carried.window);
  } finally {
    cutter.close();
  }
}

function windowsOf(file: SourceFile, { source, runner, signal }: ReadSettings): AsyncGenerator<FileWindow> {
  const numbers = Array.from({ length: Math.ceil(file.size / WINDOW_BYTES) }).keys();
  return mapAhead(numbers, { concurrency: Math.max(source.concurrency / 2, 2), signal }, async (number, signal) => {
    const offset = number * WINDOW_BYTES;
    const bytes = runner.buffers.take(Math.min(WINDOW_BYTES, file.size - offset));
    await readWhole(file, offset, bytes, signal);
    return { number, bytes, isLast: offset + bytes.length === file.size };
  });
}

/** The chunks that end in a window: the one that began before it, if any, and then those within it. */
async function cut(
  { bytes, isLast }: FileWindow,
  cutter: Sequence,
  runner: Runner,
  { withChecksums }: { withChecksums: boolean },
): Promise<Scanned[]> {
  const { carried, bounds } = await cutter.run('cutWindow', { isLast }, bytes);
  return [carried, await runner.run('hashChunks', { bounds, withChecksums }, bytes)];
}

/** Returns the chunk's size. */
function passChunkOn(listener: FileListener, { hashes, sizes, checksums }: Scanned, number: number): number {
  listener.chunk(hashes, number * HASH_BYTES, sizes[number] as number, checksums[number] as number);
  return sizes[number] as number;
}
