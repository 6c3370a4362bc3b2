import { Column } from './column';

/** A run of bytes in an object. It is compressed exactly when `storedSize` is less than `rawSize`. */
export interface Block {
  object: number;
  offset: number;
  storedSize: number;
  rawSize: number;
}

/** What a delta starts from: `length` bytes of these chunks, one after another, from `start` in the first. */
export interface DeltaBase {
  chunks: number[];
  start: number;
  length: number;
}

/** Where each chunk of a table is stored. */
export class Placement {
  private readonly blockOfChunk: Column; // Plus one: zero means not placed.
  private readonly startOfChunk: Column;
  private readonly objects = new Column();
  private readonly offsets = new Column();
  private readonly storedSizes = new Column();
  private readonly rawSizes = new Column();
  /** The blocks that are deltas. Each makes one chunk, out of chunks that are stored in full. */
  private readonly bases = new Map<number, DeltaBase>();

  constructor(expectedChunks?: number) {
    this.blockOfChunk = new Column(expectedChunks);
    this.startOfChunk = new Column(expectedChunks);
  }

  addBlock(block: Block): number {
    this.objects.push(block.object);
    this.offsets.push(block.offset);
    this.storedSizes.push(block.storedSize);
    this.rawSizes.push(block.rawSize);
    return this.objects.length - 1;
  }

  block(number: number): Block {
    return {
      object: this.objects.get(number),
      offset: this.offsets.get(number),
      storedSize: this.storedSizes.get(number),
      rawSize: this.rawSizes.get(number),
    };
  }

  /** `start` counts from the beginning of the block's raw bytes. */
  place(chunk: number, block: number, start: number): void {
    this.blockOfChunk.set(chunk, block + 1);
    this.startOfChunk.set(chunk, start);
  }

  get hasDeltas(): boolean {
    return this.bases.size > 0;
  }

  /** Says that the block of a chunk is a delta. */
  setBase(chunk: number, base: DeltaBase): void {
    this.bases.set(this.blockNumberOf(chunk), base);
  }

  /** Undefined for a chunk that is stored in full. */
  baseOf(chunk: number): DeltaBase | undefined {
    return this.bases.get(this.blockNumberOf(chunk));
  }

  /** These chunks, and then the others that their deltas need. */
  withBases(chunks: number[]): number[] {
    return this.hasDeltas
      ? [...new Set([...chunks, ...chunks.flatMap((chunk) => this.baseOf(chunk)?.chunks ?? [])])]
      : chunks;
  }

  isPlaced(chunk: number): boolean {
    return this.blockOfChunk.get(chunk) !== 0;
  }

  blockNumberOf(chunk: number): number {
    return this.blockOfChunk.get(chunk) - 1;
  }

  objectOf(chunk: number): number {
    return this.objects.get(this.blockNumberOf(chunk));
  }

  /** The stored size of the chunk's block, over its raw size. */
  compressionOf(chunk: number): number {
    const block = this.blockNumberOf(chunk);
    return this.storedSizes.get(block) / this.rawSizes.get(block);
  }

  startOf(chunk: number): number {
    return this.startOfChunk.get(chunk);
  }

  /** A comparator that puts chunks in the order of their bytes in the store. */
  readonly storageOrder = (a: number, b: number): number => {
    const left = this.blockNumberOf(a);
    const right = this.blockNumberOf(b);
    return (
      this.objects.get(left) - this.objects.get(right) ||
      this.offsets.get(left) - this.offsets.get(right) ||
      this.startOf(a) - this.startOf(b)
    );
  };
}
