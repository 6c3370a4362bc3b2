import * as z from 'zod';
import { CODEC } from './codec';
import { fileObjectName } from './keys';
import { FORMAT, SHARED_FORMAT } from './limits';
import type { Placement } from './placement';
import type { FileEntry, Tree } from './tree';

export const layoutSchema = z.enum(['packed', 'shared', 'files']);

/**
 * `packed` stores compressed packs of chunks, and each version has all of its own. `shared` leaves a pack where it was
 * first stored, and later versions borrow it. `files` stores each file as an ordinary object.
 */
export type Layout = 'packed' | 'shared' | 'files';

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

/** A tree, and where its bytes are. */
export interface VersionIndex extends Tree {
  layout: Layout;
  objects: IndexedObject[];
  placement: Placement;
}

/** A chunk's share of its block. */
export function storedBytesOf({ chunks, placement }: VersionIndex, chunk: number): number {
  return chunks.sizeOf(chunk) * placement.compressionOf(chunk);
}

export function lendersOf({ objects }: Pick<VersionIndex, 'objects'>): string[] {
  return [...new Set(objects.flatMap(({ lender }) => lender ?? []))];
}

/** The lowest format that can describe a version, so that older releases read all that they can. */
export function formatOf(layout: Layout): number {
  return layout === 'shared' ? SHARED_FORMAT : FORMAT;
}

export function indexMagic(format: number): string {
  return `snapset-index ${format} ${CODEC}\n`;
}
