// A file of what is known about other files, by their marks. Losing it only costs hashing, so nothing here fails.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { sha256HexPaced } from '../format/hash';
import { breathe } from '../runtime/pace';
import { lookAt, MARK_BYTES, type Mark } from './file-mark';
import { bestEffort, INLINE_IO_BYTES, readRange } from './files';
import { tempPathIn } from './replace-if';

const MAGIC = 'snapset-stat-cache 1\n';
const HEAD_BYTES = MAGIC.length + 64;
const ROW_HEAD_BYTES = MARK_BYTES + 4;
const ROWS_A_BREATH = 1024;
export const MAX_CACHE_BYTES = 512 * 1024 * 1024;

/** The values are bytes, as text of a byte a character, which takes a third of a buffer's memory. */
export type StatCache = Map<Mark, string>;

/** Empty if the file is missing, unreadable or damaged in any way. */
export async function readStatCache(path: string): Promise<StatCache> {
  const cache: StatCache = new Map();
  const size = Number(bestEffort(() => lookAt(path))?.size ?? 0);
  if (size < HEAD_BYTES || size > MAX_CACHE_BYTES) return cache;
  const bytes = await readRange(path, 0, size).catch(() => Buffer.alloc(0));
  const body = bytes.subarray(HEAD_BYTES);
  if (bytes.toString('latin1', 0, HEAD_BYTES) !== MAGIC + (await sha256HexPaced(body))) return cache;
  for (let at = 0; at + ROW_HEAD_BYTES <= body.length; ) {
    const end = at + ROW_HEAD_BYTES + body.readUInt32BE(at + MARK_BYTES);
    cache.set(body.toString('latin1', at, at + MARK_BYTES), body.toString('latin1', at + ROW_HEAD_BYTES, end));
    at = end;
    if (cache.size % ROWS_A_BREATH === 0) await breathe();
  }
  return cache;
}

/** Replaces the file in one step, and returns whether it could. It is not flushed: a torn one fails its hash. */
export async function writeStatCache(path: string, rows: [Mark, string][], mode?: number): Promise<boolean> {
  const size = rows.reduce((sum, [, value]) => sum + ROW_HEAD_BYTES + value.length, HEAD_BYTES);
  if (size > MAX_CACHE_BYTES) return false;
  const bytes = Buffer.allocUnsafe(size);
  let at = HEAD_BYTES;
  for (const [number, [mark, value]] of rows.entries()) {
    at = bytes.writeUInt32BE(value.length, at + bytes.write(mark, at, 'latin1'));
    at += bytes.write(value, at, 'latin1');
    if (number % ROWS_A_BREATH === 0) await breathe();
  }
  bytes.write(MAGIC + (await sha256HexPaced(bytes.subarray(HEAD_BYTES))), 'latin1');
  const temp = tempPathIn(dirname(path));
  try {
    if (size <= INLINE_IO_BYTES) fs.writeFileSync(temp, bytes, { flag: 'wx', mode });
    else await fs.promises.writeFile(temp, bytes, { flag: 'wx', mode });
    fs.renameSync(temp, path);
    return true;
  } catch {
    bestEffort(() => fs.unlinkSync(temp));
    return false;
  }
}
