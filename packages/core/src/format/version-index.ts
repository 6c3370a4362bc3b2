import * as z from 'zod';
import { CODEC } from './codec';
import { fileObjectName } from './keys';
import { DELTA_FORMAT, FORMAT, SHARED_FORMAT } from './limits';
import type { Placement } from './placement';
import { type FileEntry, sumOf, type Tree } from './tree';

export const layoutSchema = z.enum(['packed', 'shared', 'files', 'delta']);

/**
 * `packed` stores compressed packs of chunks, and each version has all of its own. `shared` leaves a pack where it was
 * first stored, and later versions borrow it. `files` stores each file as an ordinary object. `delta` is like `shared`,
 * but may store a changed chunk only as a delta from the last full copy.
 */
export type Layout = 'packed' | 'shared' | 'files' | 'delta';

export interface IndexedObject {
  /** The key, relative to its prefix. */
  name: string;
  size: number;
  sha256: string;
  /** The earlier prefix that holds it, if it is borrowed. */
  lender?: string;
}

/** In the files layout, a file is its own object. */
export function fileObject({ path, size, sha256 }: FileEntry): IndexedObject {
  return { name: fileObjectName(path), size, sha256 };
}

/** A tree, and where its bytes are. In the delta layout, its table also has the bases of its chunks, which no file may use. */
export interface VersionIndex extends Tree {
  layout: Layout;
  objects: IndexedObject[];
  placement: Placement;
}

/** A chunk's share of its block. */
export function storedBytesOf({ chunks, placement }: VersionIndex, chunk: number): number {
  return chunks.sizeOf(chunk) * placement.compressionOf(chunk);
}

/** What it costs to fetch a chunk. A delta needs its base too, unless the reader has that. */
export function downloadBytesOf(index: VersionIndex, chunk: number, isAtHand: (chunk: number) => boolean): number {
  const base = index.placement.baseOf(chunk);
  const lacking = base?.chunks.filter((each) => !isAtHand(each)) ?? [];
  const baseBytes = sumOf(lacking, (each) => storedBytesOf(index, each));
  // Neighbours share the chunks at the ends of their bases.
  return storedBytesOf(index, chunk) + Math.min(baseBytes, base?.length ?? 0);
}

export function mayBorrow(layout: Layout): boolean {
  return layout === 'shared' || layout === 'delta';
}

export function lendersOf({ objects }: Pick<VersionIndex, 'objects'>): string[] {
  return [...new Set(objects.flatMap(({ lender }) => lender ?? []))];
}

/** The lowest format that can describe a version, so that older releases read all that they can. */
export function formatOf(layout: Layout): number {
  return { packed: FORMAT, files: FORMAT, shared: SHARED_FORMAT, delta: DELTA_FORMAT }[layout];
}

export function indexMagic(format: number): string {
  return `snapset-index ${format} ${CODEC}\n`;
}
