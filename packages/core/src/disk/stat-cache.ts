// A file of what is known about other files, by their marks. Losing it only costs hashing, so nothing here fails.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { sha256HexPaced } from '../format/hash';
import { yieldToEventLoop } from '../runtime/pace';
import { exactStat, MARK_BYTES, type Mark } from './file-mark';
import { bestEffort, readRange, writeWhole } from './files';
import { tempPathIn } from './replace-if';

const MAGIC = 'snapset-stat-cache 1\n';
const HEAD_BYTES = MAGIC.length + 64;
const ROW_HEAD_BYTES = MARK_BYTES + 4;
const ROWS_PER_YIELD = 1024;
const PIECE_BYTES = 64 * 1024;
export const MAX_CACHE_BYTES = 512 * 1024 * 1024;

/** The values are bytes, as text of a byte a character, which takes a third of a buffer's memory. */
export type StatCache = Map<Mark, string>;

/** Empty if the file is missing, unreadable or damaged in any way. */
export async function readStatCache(path: string): Promise<StatCache> {
  const cache: StatCache = new Map();
  const size = Number(bestEffort(() => exactStat(path))?.size ?? 0);
  if (size < HEAD_BYTES || size > MAX_CACHE_BYTES) return cache;
  const bytes = await readRange(path, 0, size).catch(() => Buffer.alloc(0));
  const body = bytes.subarray(HEAD_BYTES);
  if (bytes.toString('latin1', 0, HEAD_BYTES) !== MAGIC + (await sha256HexPaced(body))) return cache;
  for (let at = 0; at + ROW_HEAD_BYTES <= body.length; ) {
    const end = at + ROW_HEAD_BYTES + body.readUInt32BE(at + MARK_BYTES);
    cache.set(body.toString('latin1', at, at + MARK_BYTES), body.toString('latin1', at + ROW_HEAD_BYTES, end));
    at = end;
    if (cache.size % ROWS_PER_YIELD === 0) await yieldToEventLoop();
  }
  return cache;
}

/** Replaces the file in one step, and returns whether it could. It is not flushed: a torn one fails its hash. */
export async function writeStatCache(path: string, rows: Iterable<[Mark, string]>, mode?: number): Promise<boolean> {
  const temp = tempPathIn(dirname(path));
  let fd: number | undefined;
  try {
    fd = fs.openSync(temp, 'wx', mode);
    const hash = createHash('sha256');
    let offset = HEAD_BYTES;
    for (const bytes of piecesOf(rows)) {
      if (offset + bytes.length > MAX_CACHE_BYTES) throw new Error('too large');
      writeWhole(fd, { offset, bytes });
      hash.update(bytes);
      offset += bytes.length;
      await yieldToEventLoop();
    }
    writeWhole(fd, { offset: 0, bytes: Buffer.from(MAGIC + hash.digest('hex')) });
    fs.renameSync(temp, path);
    return true;
  } catch {
    bestEffort(() => fs.unlinkSync(temp));
    return false;
  } finally {
    bestEffort(() => fd !== undefined && fs.closeSync(fd));
  }
}

function* piecesOf(rows: Iterable<[Mark, string]>): Generator<Buffer> {
  let text = '';
  for (const [mark, value] of rows) {
    const { length } = value;
    text +=
      mark + String.fromCharCode(length >>> 24, (length >>> 16) & 255, (length >>> 8) & 255, length & 255) + value;
    if (text.length < PIECE_BYTES) continue;
    yield Buffer.from(text, 'latin1');
    text = '';
  }
  yield Buffer.from(text, 'latin1');
}
