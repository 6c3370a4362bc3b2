import { z } from 'zod';
import type { Placement } from './placement';
import type { Tree } from './tree';

export const layoutSchema = z.enum(['packed', 'files']);

/** `packed` stores compressed packs of chunks; `files` stores each file as an ordinary object. */
export type Layout = 'packed' | 'files';

export interface IndexedObject {
  /** The key, relative to the prefix. */
  name: string;
  size: number;
  sha256: string;
}

/** A tree, and where its bytes are. */
export interface VersionIndex extends Tree {
  layout: Layout;
  objects: IndexedObject[];
  placement: Placement;
}
