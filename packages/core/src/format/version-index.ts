import { z } from 'zod';
import { fileObjectName } from './keys';
import type { Placement } from './placement';
import type { FileEntry, Tree } from './tree';

export const layoutSchema = z.enum(['packed', 'files']);

/** `packed` stores compressed packs of chunks; `files` stores each file as an ordinary object. */
export type Layout = 'packed' | 'files';

export interface IndexedObject {
  /** The key, relative to the prefix. */
  name: string;
  size: number;
  sha256: string;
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
