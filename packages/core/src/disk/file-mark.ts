import fs from 'node:fs';
import { ifPresent } from './files';

/** A file's device, inode, size, mtime and ctime, as text of a byte a character. Any write makes another. */
export type Mark = string;

export const MARK_BYTES = 40;
const MTIME_AT = 24;
const CTIME_AT = 32;

/**
 * File times stand still for a tick: up to 16 ms, or 2 s where only whole seconds are stored. The kernel's clock
 * for them is also up to 20 ms behind ours, and a timer may end a millisecond early.
 */
export const TICK_MS = 40;
const COARSE_TICK_MS = 2000 + TICK_MS;

const scratch = Buffer.alloc(MARK_BYTES);
const fields = new DataView(scratch.buffer, scratch.byteOffset, MARK_BYTES);

export function exactStat(path: string): fs.BigIntStats | undefined {
  return ifPresent(() => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false }));
}

export function markOf({ dev, ino, size, mtimeNs, ctimeNs }: fs.BigIntStats): Mark {
  fields.setBigInt64(0, dev);
  fields.setBigInt64(8, ino);
  fields.setBigInt64(16, size);
  fields.setBigInt64(MTIME_AT, mtimeNs);
  fields.setBigInt64(CTIME_AT, ctimeNs);
  return scratch.toString('latin1');
}

/** What making or removing a hard link leaves as it was. */
export function isSameButForCtime(a: Mark, b: Mark): boolean {
  return a.startsWith(b.slice(0, CTIME_AT));
}

export function isSameButForTimes(a: Mark, b: Mark): boolean {
  return a.startsWith(b.slice(0, MTIME_AT));
}

/** The time from which any write would change the mark. Before it, a write may fall in the same tick as the last. */
export function settlesAt(mark: Mark, now: number): number {
  scratch.write(mark, 'latin1');
  const mtimeNs = fields.getBigInt64(MTIME_AT);
  const ctimeNs = fields.getBigInt64(CTIME_AT);
  // A file system that keeps no ctime vouches for nothing.
  if (ctimeNs <= 0n) return Number.POSITIVE_INFINITY;
  const tickMs = ctimeNs % 1_000_000_000n === 0n ? COARSE_TICK_MS : TICK_MS;
  const mtime = Number(mtimeNs) / 1e6;
  const ctime = Number(ctimeNs) / 1e6;
  // An mtime in the future was set on purpose, and a write would replace it.
  return Math.max(ctime, mtime <= now ? mtime : 0) + tickMs;
}
