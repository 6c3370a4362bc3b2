import { forEachParallel } from '../../runtime/concurrency';
import type { SourceRanges } from '../tasks/parts';
import { type Source, type SourceFile, sourceChanged } from './source';

/** With no file, it is somebody else's to fill. */
export interface SourcePart {
  file?: SourceFile;
  offset: number;
  length: number;
}

export async function readWhole(file: SourceFile, offset: number, into: Buffer, signal?: AbortSignal): Promise<void> {
  if ((await file.read(offset, into, signal)).length !== into.length) throw sourceChanged(file.path);
}

/** Puts into the buffer what only this thread can read, and lists the rest for a task. */
export async function prepareParts(
  source: Source,
  parts: SourcePart[],
  into: Buffer,
  signal?: AbortSignal,
): Promise<SourceRanges> {
  const own: { file: SourceFile; offset: number; bytes: Buffer }[] = [];
  let at = 0;
  for (const { file, offset, length } of parts) {
    if (file && file.location === undefined) own.push({ file, offset, bytes: into.subarray(at, at + length) });
    at += length;
  }
  await forEachParallel(own, { concurrency: source.concurrency, signal }, ({ file, offset, bytes }, signal) =>
    readWhole(file, offset, bytes, signal),
  );
  return {
    locations: parts.map(({ file }) => file?.location),
    offsets: parts.map(({ offset }) => offset),
    lengths: parts.map(({ length }) => length),
  };
}

/** A task could not read this part. Trying here gives the error that names the cause. */
export async function failToRead(part: SourcePart | undefined): Promise<never> {
  const { file, offset, length } = part as Required<SourcePart>;
  await readWhole(file, offset, Buffer.allocUnsafe(length));
  throw sourceChanged(file.path);
}
