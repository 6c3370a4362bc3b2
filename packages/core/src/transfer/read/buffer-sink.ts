import { sumOf, type Tree } from '../../format/tree';
import type { VersionIndex } from '../../format/version-index';
import type { Runner } from '../context';
import type { BufferPlace } from '../tasks/writing';
import type { ChunkSink, Delivery, DeliveryResult } from './chunk-source';

/** The bytes of a chunk from `start` up to `end`, and the offset in a buffer at which they belong. */
export interface PlacedPart extends BufferPlace {
  chunk: number;
}

/** The bytes of a chunk from `start` up to `end`. */
export type ChunkPart = Omit<PlacedPart, 'offset'>;

export function wholeChunk({ chunks }: Tree, chunk: number): ChunkPart {
  return { chunk, start: 0, end: chunks.sizeOf(chunk) };
}

/** Puts the parts one after another. */
export function placeInOrder(parts: ChunkPart[]): PlacedPart[] {
  let end = 0;
  return parts.map((part) => {
    const offset = end;
    end += part.end - part.start;
    return { ...part, offset };
  });
}

/** Fills one of the runner's buffers. It checks every chunk against its hash, unless the caller does that later. */
export class BufferSink implements ChunkSink {
  private readonly placesByChunk = new Map<number, BufferPlace[]>();

  constructor(
    readonly runner: Runner,
    private readonly index: VersionIndex,
    parts: PlacedPart[],
    private readonly target: Buffer,
    private readonly options = { isCheckedLater: false },
  ) {
    for (const { chunk, ...place } of parts) {
      if (!this.wants(chunk)) this.placesByChunk.set(chunk, []);
      this.placesByChunk.get(chunk)?.push(place);
    }
  }

  get missingBytes(): number {
    return sumOf(this.placesByChunk.keys(), (chunk) => this.index.chunks.sizeOf(chunk));
  }

  wants(chunk: number): boolean {
    return this.placesByChunk.has(chunk);
  }

  missing(): number[][] {
    return [[...this.placesByChunk.keys()].sort(this.index.placement.storageOrder)];
  }

  async write({ pieces, buffer, name, checkEach }: Delivery): Promise<DeliveryResult> {
    const table = this.index.chunks;
    const check = checkEach || !this.options.isCheckedLater;
    const taken: number[] = [];
    const toWrite = pieces.map((piece) => ({
      ...piece,
      chunks: piece.chunks.flatMap(({ chunk, start }) => {
        const places = this.placesByChunk.get(chunk);
        if (places) taken.push(chunk);
        return places ? { start, size: table.sizeOf(chunk), check, places } : [];
      }),
    }));
    const input = { name, pieces: toWrite, hashes: table.hashesOf(check ? taken : []) };
    const { sound, damage } = await this.runner.run('writePieces', input, buffer, this.target);
    const written = taken.filter((_, at) => sound[at]);
    for (const chunk of written) this.placesByChunk.delete(chunk);
    return { bytes: sumOf(written, (chunk) => table.sizeOf(chunk)), wrong: taken.length - written.length, damage };
  }
}
