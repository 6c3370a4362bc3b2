import { hasCode, integrityError, messageOf, quote } from '../../errors';
import { idOfPrefix } from '../../format/keys';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { IndexedObject } from '../../format/version-index';
import { copyBytes } from '../../runtime/bytes';
import type { Items, Task } from '../../runtime/concurrency';
import { RETRY_LIMITS } from '../../runtime/retries';
import type { ReliableStore } from '../../stores/reliable-store';
import type { WriteOptions } from '../../stores/types';
import { thisMachine } from '../../workers/machine';
import type { SharedBuffers } from '../../workers/shared-buffers';
import type { Runner, StoreAccess, Work } from '../context';
import type { LocalCopies } from '../read/store-source';
import { inWindow, shareOfBytes } from '../window';
import type { PackCache } from './pack-cache';

/** This does not say `public`, which would let a shared cache serve a private dataset to anyone. */
const IMMUTABLE = 'max-age=31536000, immutable, no-transform';
const MAX_PARTS = 10_000;

/** An upload's whole body is in memory, so these are at most this many packs' worth, and a quarter of the memory. */
const MAX_UPLOADS = 68;
/** A copy moves no bytes here, so 96 are in flight at first. */
const COPIES = { share: 1 / 12, maxSize: 32 };

export interface NewObject extends IndexedObject {
  contentType?: string;
}

export interface Transfer {
  uploadedObjects: number;
  uploadedBytes: number;
  /** Copied inside the store: these bytes did not cross the network. */
  copiedObjects: number;
  copiedBytes: number;
}

export function noTransfer(): Transfer {
  return { uploadedObjects: 0, uploadedBytes: 0, copiedObjects: 0, copiedBytes: 0 };
}

export function addTransfer(total: Transfer, more: Transfer): void {
  for (const field of Object.keys(noTransfer()) as (keyof Transfer)[]) total[field] += more[field];
}

/** Writes stamped objects into one claimed prefix. */
export class PrefixWriter {
  readonly transfer = noTransfer();
  readonly store: ReliableStore;
  readonly runner: Runner;

  /** In the delta layout, this gets a copy of each pack of content. */
  cache: PackCache | undefined;
  /** Set once the store has refused a copy. It would most likely refuse them all, so the rest are not tried. */
  copyRefusal: string | undefined;
  private firstCopy: Promise<unknown> | undefined;

  constructor(
    { objects, transfer }: StoreAccess,
    readonly prefix: string,
    /** What filling the prefix asks of this machine. */
    work: Work,
    /** The objects that a killed publish of the same version left in its own prefix, by name. */
    private readonly leftovers = new Map<string, { key: string; size: number }>(),
  ) {
    this.store = objects;
    this.runner = transfer.runnerFor(work);
  }

  /** Runs tasks that each hold a body of `bytesOf` and upload it. */
  uploading<T>(
    items: Items<T>,
    bytesOf: (item: T) => number,
    signal: AbortSignal | undefined,
    task: Task<T, void>,
  ): Promise<void> {
    const { store } = this;
    const maxUploads = store.traffic.maxRequests ?? store.capabilities.maxUploads ?? MAX_UPLOADS;
    const rules = {
      shareOf: (item: T) => Math.max(shareOfBytes(bytesOf(item)), bytesOf(item) / MAX_PACK_BYTES),
      maxSize: Math.min(maxUploads, thisMachine().memoryBytes / 4 / MAX_PACK_BYTES),
      partialBytes: () => store.traffic.uploads.deliveredBytes(),
      signal,
    };
    return inWindow(store, items, rules, task);
  }

  copying<T>(items: T[], signal: AbortSignal | undefined, task: Task<T, void>): Promise<void> {
    return inWindow(this.store, items, { shareOf: () => COPIES.share, maxSize: COPIES.maxSize, signal }, task);
  }

  /** A buffer to fill and give to `put`, which reuses it afterwards. */
  newBody(size: number): Buffer {
    return this.runner.buffers.take(size);
  }

  /** A body from the runner's buffers goes back to them once it has been sent. */
  async put(object: NewObject, body: Uint8Array, signal?: AbortSignal): Promise<void> {
    await this.store.put(this.keyOf(object), body, this.optionsFor(object, signal), () =>
      this.runner.buffers.give(body),
    );
    this.countUpload(object);
  }

  /** What is on this disk of the packs of earlier versions. */
  get localCopies(): LocalCopies {
    const { cache, runner } = this;
    return { pathOfPack: cache && ((stored, pack, signal) => cache.pathOf(stored, pack, runner, signal)) };
  }

  async putPack(pack: NewObject, body: Uint8Array, signal?: AbortSignal): Promise<void> {
    await this.cache?.keep(pack, body);
    if (await this.resume(pack, signal)) this.runner.buffers.give(body);
    else await this.put(pack, body, signal);
  }

  /** False if the name is taken. */
  async putIfAbsent(object: NewObject, body: Uint8Array, signal?: AbortSignal): Promise<boolean> {
    const isWritten = await this.store.putIfAbsent(this.keyOf(object), body, this.optionsFor(object, signal));
    if (isWritten) this.countUpload(object);
    return isWritten;
  }

  /** Like `copy`, for a caller that cannot upload instead. */
  async copyOrFail(from: string, object: NewObject, signal?: AbortSignal): Promise<void> {
    const outcome = await this.store.copy(from, this.keyOf(object), this.optionsFor(object, signal), {
      mustWait: true,
    });
    if (outcome === 'missing') throw integrityError(`The object ${quote(`${this.store.url}/${from}`)} is missing`);
    this.countCopy(object);
  }

  /** False if the source is gone or the store cannot copy: the caller uploads instead. */
  async copy(from: string, object: NewObject, signal?: AbortSignal): Promise<boolean> {
    // One goes alone, so that a refusal is met once.
    if (this.firstCopy) await this.firstCopy;
    if (this.copyRefusal !== undefined) return false;
    const copying = this.tryCopy(from, object, signal);
    this.firstCopy ??= copying;
    if ((await copying) !== 'copied') return false;
    this.countCopy(object);
    return true;
  }

  /** Within one version id, a name decides an object's bytes. */
  async resume(object: NewObject, signal?: AbortSignal): Promise<boolean> {
    const leftover = this.leftovers.get(object.name);
    return leftover?.size === object.size && this.copy(leftover.key, object, signal);
  }

  /** Copies the pieces as they come, so they may be borrowed. */
  async putWhole(object: NewObject, pieces: AsyncIterable<Buffer>, signal?: AbortSignal): Promise<void> {
    const body = this.runner.buffers.take(object.size);
    let filled = 0;
    for await (const piece of pieces) filled += copyBytes(piece, body, filled);
    await this.put(object, body, signal);
  }

  async putInParts(object: NewObject, pieces: AsyncIterable<Buffer>, signal?: AbortSignal): Promise<void> {
    const partSize = Math.max(MAX_PACK_BYTES, Math.ceil(object.size / MAX_PARTS));
    const upload = await this.store.startUpload(this.keyOf(object), this.optionsFor(object));
    try {
      const parts = partsOf(pieces, object.size, partSize, this.runner.buffers);
      await this.uploading(
        parts,
        () => partSize,
        signal,
        async (part, signal) => {
          const sha256 = await this.runner.run('hashBytes', undefined, part.body);
          const options = { signal, release: () => this.runner.buffers.give(part.body) };
          await upload.putPart({ ...part, sha256 }, options);
        },
      );
      await upload.complete({ signal });
    } catch (error) {
      // Parts are billed and cannot be listed as objects. If this fails too, the bucket's lifecycle rule removes them.
      await upload.abort({}).catch(() => {});
      throw error;
    }
    this.countUpload(object);
  }

  private async tryCopy(from: string, object: NewObject, signal?: AbortSignal): Promise<string> {
    for (let round = 1; ; round++) {
      try {
        return await this.store.copy(from, this.keyOf(object), this.optionsFor(object, signal));
      } catch (error) {
        if (hasCode(error, 'aborted')) throw error;
        // A store that is throttling would throttle uploads too, and they cost far more.
        const isThrottled = hasCode(error, 'unreachable') && error.transient && !this.store.isStall(error);
        if (isThrottled && round < RETRY_LIMITS.copyRounds && this.copyRefusal === undefined) continue;
        this.copyRefusal ??= messageOf(error);
        return 'refused';
      }
    }
  }

  private countUpload({ size }: NewObject): void {
    this.transfer.uploadedObjects++;
    this.transfer.uploadedBytes += size;
  }

  private countCopy({ size }: NewObject): void {
    this.transfer.copiedObjects++;
    this.transfer.copiedBytes += size;
  }

  private keyOf({ name }: NewObject): string {
    return `${this.prefix}/${name}`;
  }

  private optionsFor(object: NewObject, signal?: AbortSignal): WriteOptions & { size: number } {
    const { size, sha256, contentType = 'application/octet-stream' } = object;
    return { size, contentType, stamp: { version: idOfPrefix(this.prefix), sha256 }, cacheControl: IMMUTABLE, signal };
  }
}

async function* partsOf(
  pieces: AsyncIterable<Buffer>,
  size: number,
  partSize: number,
  bodies: SharedBuffers,
): AsyncGenerator<{ number: number; offset: number; body: Buffer }> {
  let part = { number: 1, offset: 0, body: bodies.take(Math.min(partSize, size)) };
  let filled = 0;
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; ) {
      const copied = copyBytes(piece.subarray(at), part.body, filled);
      at += copied;
      filled += copied;
      if (filled < part.body.length) continue;
      yield part;
      const offset = part.offset + filled;
      part = { number: part.number + 1, offset, body: bodies.take(Math.min(partSize, size - offset)) };
      filled = 0;
      if (offset === size) return;
    }
  }
}
