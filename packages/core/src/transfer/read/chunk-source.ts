// Every read of a version's content moves chunks from a list of sources into one sink.
import type { Runner } from '../context';
import type { Piece } from './spans';

/** Some pieces that have not been verified yet. */
export interface Delivery {
  /** Ranges of the buffer or, with `from`, of a local file. The buffer must then have room for the largest. */
  pieces: (Piece & { from?: string })[];
  buffer: Buffer;
  /** Where the pieces came from, for messages. */
  name: string;
  /** Check each chunk at once. Without this, a sink may find a wrong one only by the hash of its file. */
  checkEach: boolean;
}

export interface DeliveryResult {
  /** The size of the chunks that were taken. */
  bytes: number;
  /** The number of chunks that were wrong. The sink still wants them. */
  wrong: number;
  /** What was wrong with the first block that could not be decoded. */
  damage?: string;
}

/** Takes chunks in any order, and verifies them. */
export interface ChunkSink {
  readonly runner: Runner;
  /** The size of the chunks that it still wants. */
  readonly missingBytes: number;
  wants(chunk: number): boolean;
  /** The chunks that it still wants. Each group is in storage order, and the groups are best fetched side by side. */
  missing(): number[][];
  /** Chunks that are not wanted are ignored. */
  write(delivery: Delivery): Promise<DeliveryResult>;
}

export interface DeliveryOptions {
  /** Hears of the bytes of content that the sink has taken. */
  advance?(bytes: number): void;
  signal?: AbortSignal;
}

/** A place that has some of a version's chunks. Sources are tried cheapest first, and the store comes last. */
export interface ChunkSource {
  /** Gives the sink those of its missing chunks that this source has. Returns the bytes that it had to fetch. */
  deliverTo(sink: ChunkSink, options: DeliveryOptions): Promise<number>;
}
