import { createHash, type Hash } from 'node:crypto';
import fs from 'node:fs';
import { createFile } from '../../disk/create-entry';
import { exactStat, type Mark, markOf } from '../../disk/file-mark';
import { readIfReadable, readRange, writeRanges } from '../../disk/files';
import { withoutHoles } from '../../disk/holes';
import { hasCode } from '../../errors';
import { decodeBlock } from '../../format/codec';
import { HASH_BYTES, sha256 } from '../../format/hash';
import { copyBytes } from '../../runtime/bytes';
import { yieldToEventLoop } from '../../runtime/pace';

/** Where a chunk goes: into a new file of its own, into a file that exists, or into the task's second buffer. */
export type Place = NewFile | PartOfFile | BufferPlace;
type NewFile = { path: string; mode: number };
type PartOfFile = { path: string; offset: number; mayBeDirty: boolean };
/** Only the chunk's bytes from `start` up to `end` are copied. */
export type BufferPlace = { offset: number; start: number; end: number };

/** Bytes to decode as one: a range of the buffer or, with `from`, of a local file. */
export interface PieceToWrite {
  from?: string;
  start: number;
  end: number;
  rawSize: number;
  /** One that is to be checked takes the next of the hashes. */
  chunks: { start: number; size: number; check: boolean; places: Place[] }[];
}

export interface Written {
  /** For each chunk, in order: whether it was right, and has been written. */
  sound: boolean[];
  /** The mark of each new file, in order. */
  marks: Mark[];
  /** What was wrong with the first block that could not be decoded. */
  damage?: string;
}

export async function writePieces(
  { root = '', name, pieces, hashes }: { root?: string; name: string; pieces: PieceToWrite[]; hashes: Uint8Array },
  buffers: Buffer[],
): Promise<Written> {
  const [all, target] = buffers as [Buffer, Buffer];
  const written: Written = { sound: [], marks: [] };
  let hashAt = 0;
  for (const { from, start, end, rawSize, chunks } of pieces) {
    const stored = from ? await readIfReadable(from, start, end - start, all) : all.subarray(start, end);
    const raw = stored?.length === end - start ? await decode(stored, rawSize, name, written) : undefined;
    for (const { start, size, check, places } of chunks) {
      const bytes = raw?.subarray(start, start + size);
      if (check) hashAt += HASH_BYTES;
      const isSound =
        bytes !== undefined && (!check || sha256(bytes).equals(hashes.subarray(hashAt - HASH_BYTES, hashAt)));
      written.sound.push(isSound);
      for (const place of isSound ? places : []) {
        if ('mode' in place) written.marks.push(createFile(root, place.path, bytes as Buffer, place.mode));
        else if ('path' in place) await writeInto(root, place, bytes as Buffer);
        else copyBytes((bytes as Buffer).subarray(place.start, place.end), target, place.offset);
        await yieldToEventLoop();
      }
    }
  }
  return written;
}

async function decode(stored: Buffer, rawSize: number, name: string, written: Written): Promise<Buffer | undefined> {
  try {
    return await decodeBlock(stored, rawSize, name);
  } catch (error) {
    if (!hasCode(error, 'integrity')) throw error;
    written.damage ??= error.message;
    return undefined;
  }
}

function writeInto(root: string, { path, offset, mayBeDirty }: PartOfFile, bytes: Buffer): Promise<void> {
  return writeRanges(`${root}/${path}`, mayBeDirty ? [{ offset, bytes }] : withoutHoles(bytes, offset));
}

type FileRange = { path: string; start: number; end: number };

/** Goes on with the hash of a file, through the buffer. With the last range, returns it. */
export async function hashRange(
  { path, start, end, isLast }: FileRange & { isLast: boolean },
  buffers: Buffer[],
  memory: { hash?: Hash },
): Promise<string | undefined> {
  const [window] = buffers as [Buffer];
  memory.hash ??= createHash('sha256');
  for (let at = start; at < end; at += window.length) {
    memory.hash.update(await readRange(path, at, Math.min(window.length, end - at), window));
    await yieldToEventLoop();
  }
  return isLast ? memory.hash.digest('hex') : undefined;
}

/** Like `hashRange`, for a file that is being written. Given `sha256`, it seals the file if it has that hash. */
export async function hashWritten(
  { sha256, ...range }: FileRange & { sha256?: string },
  buffers: Buffer[],
  memory: { hash?: Hash },
): Promise<Mark | undefined> {
  const found = await hashRange({ ...range, isLast: sha256 !== undefined }, buffers, memory);
  if (sha256 === undefined || found !== sha256) return undefined;
  fs.chmodSync(range.path, fs.statSync(range.path).mode & 0o555);
  const stats = exactStat(range.path);
  return stats && markOf(stats);
}
