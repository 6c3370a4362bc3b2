import { readIfReadable } from '../../disk/files';
import { integrityError, quote } from '../../errors';
import { MAX_BLOCK_BYTES, MAX_PACK_BYTES } from '../../format/limits';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { forEachParallel } from '../../runtime/concurrency';
import { yieldToEventLoop } from '../../runtime/pace';
import type { BodyReader } from '../../stores/body';
import type { ReliableStore } from '../../stores/reliable-store';
import { thisMachine } from '../../workers/machine';
import { inWindow, shareOfBytes } from '../window';
import type { ChunkSink, ChunkSource, Delivery, DeliveryOptions } from './chunk-source';
import type { LocalChunks } from './local-chunks';
import { type PackReader, Rebuilder } from './rebuild';
import { planSpans, type Span } from './spans';
import { expectationOf, keyOf, type StoredVersion } from './stored-version';

/** A body is handed on in slices, so that a request holds only this much memory however long it is. */
const MAX_SLICE_BYTES = 2 * MAX_BLOCK_BYTES;
/** More would keep the calling thread from its event loop. */
const MAX_SLICE_CHUNKS = 256;
const MAX_REQUESTS = 160;

type Slice = Omit<Span, 'object'>;

/** Copies on this disk of what the store has. They are tried first, and may be wrong. */
export interface LocalCopies {
  chunks?: LocalChunks;
  /** The path of a copy of a whole pack, which this may have to fetch first. */
  pathOfPack?(stored: StoredVersion, pack: IndexedObject, signal?: AbortSignal): Promise<string | undefined>;
}

/** The download engine. It has every chunk, so it fails if one is wrong. Close it when it is no longer needed. */
export class StoreSource implements ChunkSource, PackReader {
  private readonly bodies = new Set<BodyReader>();
  private readonly rebuilder: Rebuilder;
  private ignoresRanges = false;
  /** If the server ignores ranges, the last response is kept open for the next span of the same object. */
  private kept: { key: string; body: BodyReader } | undefined;

  constructor(
    private readonly store: ReliableStore,
    private readonly stored: StoredVersion,
    private readonly signal: AbortSignal | undefined,
    private readonly copies: LocalCopies = {},
  ) {
    this.rebuilder = new Rebuilder(stored.index, this);
  }

  /** Whether these chunks should be fetched one span after another, lest a large object be sent again for each. */
  async needsOnePass(chunks: number[]): Promise<boolean> {
    const { store, stored } = this;
    const objectOf = (chunk: number): IndexedObject => this.object(stored.index.placement.objectOf(chunk));
    const inLargeObject = chunks.length > 2 ? chunks.find((chunk) => objectOf(chunk).size > MAX_PACK_BYTES) : undefined;
    if (inLargeObject !== undefined)
      this.ignoresRanges ||= !(await store.honoursRanges(keyOf(stored, objectOf(inLargeObject)), this.signal));
    return this.ignoresRanges;
  }

  async deliverTo(sink: ChunkSink, { advance, signal = this.signal }: DeliveryOptions): Promise<number> {
    const { index } = this.stored;
    await yieldToEventLoop(signal);
    await this.copies.chunks?.deliverTo(sink, index.chunks, signal);
    const rebuiltBytes = index.placement.hasDeltas ? await this.rebuilder.deliverTo(sink, { advance, signal }) : 0;
    const { missingBytes } = sink;
    await this.deliverInFull(sink, { advance, signal });
    return rebuiltBytes + missingBytes;
  }

  async readRange(object: IndexedObject, start: number, into: Buffer, signal: AbortSignal): Promise<void> {
    const { store, stored } = this;
    const path = await this.copies.pathOfPack?.(stored, object, signal);
    const local = path === undefined ? undefined : await readIfReadable(path, start, into.length, into);
    if (local?.length !== into.length)
      await store.read(keyOf(stored, object), start, into, expectationOf(stored, object, signal));
  }

  private async deliverInFull(sink: ChunkSink, { advance, signal }: DeliveryOptions): Promise<void> {
    const { store, stored } = this;
    const groups = sink.missing();
    const isOnePass = await this.needsOnePass(groups.flat());
    const spans = (isOnePass ? [groups.flat()] : groups).map((group) => planSpans(stored.index, group));
    const maxSize = Math.min(store.traffic.maxRequests ?? MAX_REQUESTS, thisMachine().memoryBytes / MAX_PACK_BYTES);
    const rules = {
      shareOf: ({ start, end }: Span) => shareOfBytes(end - start),
      // A window always has room for one request.
      maxSize: isOnePass ? 0 : maxSize,
      partialBytes: () => sumOf(this.bodies, (body) => body.receivedBytes),
      signal,
    };
    await inWindow(store, inTurns(spans, signal), rules, async (span, signal) => {
      if (await this.deliverFromCopy(span, sink, signal)) return;
      // A retry goes on from the first slice that was not handed on.
      const slices = slicesOf(span);
      await store.retrying(signal, () => this.fetch(this.object(span.object), slices, sink, { advance, signal }));
    });
  }

  private async deliverFromCopy({ object, pieces }: Span, sink: ChunkSink, signal: AbortSignal): Promise<boolean> {
    const from = await this.copies.pathOfPack?.(this.stored, this.object(object), signal);
    if (from === undefined) return false;
    const buffer = sink.runner.buffers.take(MAX_BLOCK_BYTES);
    const { wrong } = await sink.write({
      pieces: pieces.map((piece) => ({ ...piece, from })),
      buffer,
      name: from,
      checkEach: false,
    });
    sink.runner.buffers.give(buffer);
    return wrong === 0;
  }

  close(): void {
    this.kept?.body.close();
    this.kept = undefined;
  }

  /** One attempt. Each slice is taken off the list once it has arrived. */
  private async fetch(
    object: IndexedObject,
    slices: Slice[],
    sink: ChunkSink,
    options: DeliveryOptions,
  ): Promise<void> {
    if (slices.length === 0) return;
    const { advance, signal } = options;
    const { buffers, size } = sink.runner;
    const key = keyOf(this.stored, object);
    const body = await this.open(object, slices, signal);
    this.bodies.add(body);
    try {
      // A few requests for small files are work enough for every thread.
      const concurrency = Math.ceil((2 * size) / this.bodies.size);
      await forEachParallel(arrivals(body, slices, sink), { concurrency, signal }, async (arrival) => {
        const { bytes, wrong, damage } = await sink.write({ ...arrival, name: quote(key), checkEach: false });
        if (wrong > 0) throw integrityError(damage ?? `A chunk of ${quote(key)} does not match its hash`);
        buffers.give(arrival.buffer);
        advance?.(bytes);
      });
      if (this.ignoresRanges && body.position < object.size) this.kept = { key, body };
      else await body.finish();
    } finally {
      this.bodies.delete(body);
      if (this.kept?.body !== body) body.close();
    }
  }

  private async open(object: IndexedObject, slices: Slice[], signal?: AbortSignal): Promise<BodyReader> {
    const { store, stored, kept } = this;
    const key = keyOf(stored, object);
    const { start } = slices[0] as Slice;
    if (kept?.key === key && kept.body.position <= start) {
      this.kept = undefined;
      return kept.body;
    }
    this.close();
    return this.ignoresRanges
      ? store.open(key, { start, end: object.size }, expectationOf(stored, object, this.signal))
      : store.open(key, { start, end: (slices.at(-1) as Slice).end }, expectationOf(stored, object, signal));
  }

  private object(number: number): IndexedObject {
    return this.stored.index.objects[number] as IndexedObject;
  }
}

async function* arrivals(
  body: BodyReader,
  slices: Slice[],
  sink: ChunkSink,
): AsyncGenerator<Pick<Delivery, 'pieces' | 'buffer'>> {
  for (let slice = slices[0]; slice; slice = slices[0]) {
    // After a failure the buffer is not given back, because a read that was given up may still fill it.
    const buffer = sink.runner.buffers.take(slice.end - slice.start);
    if (!body.path) await body.readAt(slice.start, buffer);
    slices.shift();
    const shift = body.path ? 0 : slice.start;
    const pieces = slice.pieces.map((piece) => ({
      ...piece,
      start: piece.start - shift,
      end: piece.end - shift,
      from: body.path,
    }));
    yield { pieces, buffer };
  }
}

/** Takes one span from each group in turn. */
async function* inTurns(groups: Iterator<Span>[], signal: AbortSignal | undefined): AsyncGenerator<Span> {
  for (let group = groups.shift(); group; group = groups.shift()) {
    const next = group.next();
    if (next.done) continue;
    groups.push(group);
    // A window's worth of requests, made in one go, would keep the calling thread from its event loop.
    await yieldToEventLoop(signal);
    yield next.value;
  }
}

function slicesOf(span: Span): Slice[] {
  const slices: Slice[] = [];
  let chunks = 0;
  for (const piece of span.pieces) {
    let slice = slices.at(-1);
    if (!slice || piece.end - slice.start > MAX_SLICE_BYTES || chunks >= MAX_SLICE_CHUNKS) {
      chunks = 0;
      slice = { start: piece.start, end: piece.end, pieces: [] };
      slices.push(slice);
    }
    chunks += piece.chunks.length;
    slice.end = piece.end;
    slice.pieces.push(piece);
  }
  return slices;
}
