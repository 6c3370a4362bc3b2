import type { ChunkTable } from '../../format/chunk-table';
import { type ChunkedFile, filesOf, type Tree } from '../../format/tree';
import type { ChunkSink } from './chunk-source';
import { deliverFromFiles, type LocalPiece } from './local-source';

/** A version, some of whose files are on this disk. */
export interface LocalTree {
  tree: Tree;
  pathOf(file: ChunkedFile): string | undefined;
}

export interface LocalPlace {
  path: string;
  offset: number;
}

/** Finds single chunks on this disk, for readers that ask for a few at a time. Nothing that it finds has been checked. */
export class LocalChunks {
  private readonly trees: TreeLookup[];

  constructor(trees: LocalTree[]) {
    this.trees = trees.map((local) => new TreeLookup(local));
  }

  locate(table: ChunkTable, chunk: number): LocalPlace | undefined {
    for (const lookup of this.trees) {
      const place = lookup.locate(table, chunk);
      if (place) return place;
    }
    return undefined;
  }

  /** Gives the sink those of its missing chunks that are here, and right. */
  deliverTo(sink: ChunkSink, table: ChunkTable, signal?: AbortSignal): Promise<void> {
    const pieces = sink
      .missing()
      .flat()
      .flatMap((chunk): LocalPiece[] => {
        const place = this.locate(table, chunk);
        return place ? [{ ...place, chunk, size: table.sizeOf(chunk) }] : [];
      });
    return deliverFromFiles(sink, pieces, signal);
  }
}

class TreeLookup {
  private readonly paths = new Map<ChunkedFile, string | undefined>();
  /** For each chunk, the first file that has it, counted from 1, and its offset there. It is built on first use. */
  private origins: { files: ChunkedFile[]; fileNumbers: Uint32Array; offsets: Float64Array } | undefined;

  constructor(private readonly local: LocalTree) {}

  locate(table: ChunkTable, theirs: number): LocalPlace | undefined {
    const chunk = this.local.tree.chunks.find(table, theirs);
    if (chunk === undefined) return undefined;
    this.origins ??= originsIn(this.local.tree);
    const { files, fileNumbers, offsets } = this.origins;
    const file = files[(fileNumbers[chunk] as number) - 1];
    if (!file) return undefined;
    if (!this.paths.has(file)) this.paths.set(file, this.local.pathOf(file));
    const path = this.paths.get(file);
    return path === undefined ? undefined : { path, offset: offsets[chunk] as number };
  }
}

function originsIn({ entries, chunks }: Tree): NonNullable<TreeLookup['origins']> {
  const files = filesOf(entries);
  const fileNumbers = new Uint32Array(chunks.count);
  const offsets = new Float64Array(chunks.count);
  for (const [number, file] of files.entries()) {
    let offset = 0;
    for (const chunk of file.chunks) {
      if (fileNumbers[chunk] === 0) {
        fileNumbers[chunk] = number + 1;
        offsets[chunk] = offset;
      }
      offset += chunks.sizeOf(chunk);
    }
  }
  return { files, fileNumbers, offsets };
}
