// What S3, Azure and plain HTTP have in common.
import type { ByteRange, GetOptions, Stamp, WriteOptions } from './types';

export interface SizedGetOptions extends GetOptions {
  /** The size of the body that should come, which the network chooses its transport by. */
  expectedBytes?: number;
}

export interface StoreCopyOptions extends WriteOptions {
  /** Given if the caller cannot upload instead, so a slow copy has to be waited for. Call it at each sign of life. */
  onPending?(): void;
}

/** Azure forbids hyphens in metadata names, and proxies drop underscores. */
export function stampToMetadata(stamp: Stamp | undefined): Record<string, string> {
  return {
    ...(stamp?.version && { snapsetversion: stamp.version }),
    ...(stamp?.sha256 && { snapsetsha256: stamp.sha256 }),
  };
}

export function stampFromMetadata(lookUp: (name: string) => string | undefined): Stamp {
  return { version: lookUp('snapsetversion'), sha256: lookUp('snapsetsha256') };
}

export function rangeHeader(range: ByteRange): string {
  return `bytes=${range.start}-${range.end - 1}`;
}

/** Where a response's body starts, and the size of the whole object. */
export function extentOf(contentRange?: string, contentLength?: number): { offset: number; size?: number } {
  const match = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(contentRange ?? '');
  if (!match) return { offset: 0, size: contentLength };
  return { offset: Number(match[1]), size: match[2] === '*' ? undefined : Number(match[2]) };
}

/** A range past the end (416) means that the object is shorter than the reader believes. */
export const PAST_THE_END = { body: [], offset: 0, size: 0 };

export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** Cloud stores list and delete through XML, which cannot carry these. */
export function cloudKeyProblem(key: string): string | undefined {
  if (Buffer.byteLength(key) > 1024) return 'its key would be longer than 1,024 bytes';
  return /[\p{Cc}\uFFFE\uFFFF]/u.test(key) ? 'it contains a control character' : undefined;
}
