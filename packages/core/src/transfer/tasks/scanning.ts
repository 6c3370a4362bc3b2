import { createHash, type Hash } from 'node:crypto';
import { checksumOf } from '../../format/checksum';
import { Chunker, MIN_CHUNK_BYTES } from '../../format/chunker';
import { sha256 } from '../../format/hash';
import { yieldToEventLoop } from '../../runtime/pace';
import { readParts, type SourceRanges } from './parts';

/** Chunks, in order. A checksum lets the upload notice a change without hashing again. */
export interface Scanned {
  hashes: Uint8Array;
  sizes: number[];
  checksums: number[];
}

class ScannedList {
  private readonly hashes: Buffer[] = [];
  readonly sizes: number[] = [];
  private readonly checksums: number[] = [];

  add(bytes: Buffer): void {
    this.addHashed(sha256(bytes), bytes.length, checksumOf(bytes));
  }

  addHashed(hash: Buffer, size: number, checksum: number): void {
    this.hashes.push(hash);
    this.sizes.push(size);
    this.checksums.push(checksum);
  }

  done(): Scanned {
    // A copy, or a message would carry all of the pool that a small buffer lies in.
    return { hashes: new Uint8Array(Buffer.concat(this.hashes)), sizes: this.sizes, checksums: this.checksums };
  }
}

/** Cuts and hashes whole files. `fileHashes` has a hash for each file of several chunks. */
export async function scanFiles(
  parts: SourceRanges,
  buffers: Buffer[],
): Promise<{ unreadable: number } | (Scanned & { fileHashes: string[] })> {
  const [all] = buffers as [Buffer];
  const unreadable = await readParts(parts, all);
  if (unreadable !== undefined) return { unreadable };
  const chunks = new ScannedList();
  const fileHashes: string[] = [];
  let start = 0;
  for (const length of parts.lengths) {
    const file = all.subarray(start, start + length);
    const chunker = length > MIN_CHUNK_BYTES ? new Chunker() : undefined;
    const whole = chunker && createHash('sha256');
    const before = chunks.sizes.length;
    for (let at = 0; at < length; ) {
      const cut = chunker?.nextCut(file, at) ?? -1;
      const chunk = file.subarray(at, cut < 0 ? length : cut);
      chunks.add(chunk);
      if (chunk.length < length) whole?.update(chunk);
      at += chunk.length;
      await yieldToEventLoop();
    }
    if (whole && chunks.sizes.length > before + 1) fileHashes.push(whole.digest('hex'));
    start += length;
  }
  return { ...chunks.done(), fileHashes };
}

// A larger file goes through three tasks, window by window. The first two each need its bytes in order.

/** Adds a window to the file's hash. With the last window, it returns the hash. */
export function hashWindow(
  { isLast }: { isLast: boolean },
  buffers: Buffer[],
  memory: { whole?: Hash },
): string | undefined {
  memory.whole = (memory.whole ?? createHash('sha256')).update(buffers[0] as Buffer);
  return isLast ? memory.whole.digest('hex') : undefined;
}

interface Cutting {
  chunker?: Chunker;
  /** A chunk that began in an earlier window. */
  open?: { hash: Hash; size: number };
}

/** Finds where chunks end. It hashes the one that began in an earlier window; the others lie between the `bounds`. */
export function cutWindow(
  { isLast }: { isLast: boolean },
  buffers: Buffer[],
  memory: Cutting,
): { carried: Scanned; bounds: number[] } {
  const [window] = buffers as [Buffer];
  memory.chunker ??= new Chunker();
  const cuts: number[] = [];
  for (let cut = memory.chunker.nextCut(window, 0); cut >= 0; cut = memory.chunker.nextCut(window, cut)) cuts.push(cut);
  if (isLast && cuts.at(-1) !== window.length) cuts.push(window.length);

  const extend = (bytes: Buffer): NonNullable<Cutting['open']> => {
    const { hash = createHash('sha256'), size = 0 } = memory.open ?? {};
    memory.open = { hash: hash.update(bytes), size: size + bytes.length };
    return memory.open;
  };
  const carried = new ScannedList();
  if (!memory.open) cuts.unshift(0);
  else if (cuts.length > 0) {
    const { hash, size } = extend(window.subarray(0, cuts[0]));
    carried.addHashed(hash.digest(), size, 0);
    memory.open = undefined;
  }
  const rest = window.subarray(cuts.at(-1) ?? 0);
  if (rest.length > 0) extend(rest);
  return { carried: carried.done(), bounds: cuts };
}

export async function hashChunks(
  { bounds, withChecksums }: { bounds: number[]; withChecksums: boolean },
  buffers: Buffer[],
): Promise<Scanned> {
  const chunks = new ScannedList();
  for (let at = 1; at < bounds.length; at++) {
    const bytes = (buffers[0] as Buffer).subarray(bounds[at - 1], bounds[at]);
    chunks.addHashed(sha256(bytes), bytes.length, withChecksums ? checksumOf(bytes) : 0);
    await yieldToEventLoop();
  }
  return chunks.done();
}

/** The last window of a file may be too short for a checksum, and gets a part of its hash instead. */
export function checksumWindow(_input: undefined, buffers: Buffer[]): number {
  const [window] = buffers as [Buffer];
  return checksumOf(window) || sha256(window).readUIntBE(0, 6);
}
