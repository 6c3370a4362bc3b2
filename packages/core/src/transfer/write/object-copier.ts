// Copies stored objects as they are: inside the destination if it has their bytes, and otherwise through this machine.
import { createHash } from 'node:crypto';
import { integrityError, quote } from '../../errors';
import { folderOfPrefix, INDEX_NAME, packName, SHA256_PATTERN } from '../../format/keys';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { VersionLocation } from '../../format/manifest';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { groupBy } from '../../runtime/collections';
import { mapAhead } from '../../runtime/concurrency';
import { type CallOptions, track } from '../../runtime/progress';
import type { ReliableStore } from '../../stores/reliable-store';
import type { StoreAccess } from '../context';
import { expectationOf, keyOf, type StoredVersion } from '../read/stored-version';
import { loadContentTypes } from './content-types';
import { addTransfer, type NewObject, noTransfer, PrefixWriter } from './prefix-writer';

/** How many parts of a large file are downloaded ahead of their upload. */
const PARTS_AHEAD = 4;

export interface ObjectToCopy extends NewObject {
  /** The prefixes that it is in, at the source and at the destination. */
  from: string;
  to: string;
}

export function inPrefix(prefix: string, { name, size, sha256 }: IndexedObject): ObjectToCopy {
  return { name, size, sha256, from: prefix, to: prefix };
}

/** The objects that hold a version's content, to be copied under their own keys. */
export async function contentObjectsOf(stored: StoredVersion): Promise<ObjectToCopy[]> {
  const typeOf = stored.index.layout === 'files' ? await loadContentTypes() : undefined;
  const objects = stored.index.objects.map((object) => {
    const prefix = keyOf(stored, object).slice(0, -object.name.length - 1);
    return { ...inPrefix(prefix, object), contentType: typeOf?.(object.name) };
  });
  // An index may list a pack twice.
  return [...new Map(objects.map((object) => [`${object.from}/${object.name}`, object])).values()];
}

export function indexObjectOf({ prefix, index }: VersionLocation): ObjectToCopy {
  return inPrefix(prefix, { name: INDEX_NAME, ...index });
}

/** The same prefix outside of any tag's folder. */
export function barePrefix(prefix: string): string {
  return prefix.slice(folderOfPrefix(prefix).length);
}

/** The hash that a pack's name states. */
export function hashOfPackName(name: string): string | undefined {
  const sha256 = name.slice(packName('').length);
  return SHA256_PATTERN.test(sha256) && name === packName(sha256) ? sha256 : undefined;
}

export class ObjectCopier {
  readonly transfer = noTransfer();
  /** The size of each object that the destination is known to have. */
  private readonly sizes = new Map<string, number>();
  /** Where the destination has some bytes already. */
  private readonly keysByContent = new Map<string, string>();
  private readonly surveyed = new Set<string>();

  constructor(
    private readonly source: ReliableStore,
    private readonly destination: StoreAccess,
    private readonly options: CallOptions,
  ) {}

  /** Lists a folder of the destination, so that what it has is neither copied again nor sent over the link. */
  async survey(folder: string): Promise<void> {
    if (this.surveyed.has(folder)) return;
    for (const { key, size } of await this.destination.objects.list(folder, { signal: this.options.signal })) {
      this.sizes.set(key, size);
      const sha256 = key.includes('/files/') ? undefined : hashOfPackName(key.slice(-packName('').length - 64));
      if (sha256) this.keysByContent.set(contentOf({ sha256, size }), key);
    }
    this.surveyed.add(folder);
  }

  /** Says that the destination has these objects. Only its index tells what a file's object holds. */
  learn(objects: ObjectToCopy[]): void {
    for (const object of objects) this.keysByContent.set(contentOf(object), `${object.to}/${object.name}`);
  }

  /** Forgets an object of the destination that is damaged, so that it is copied again. */
  forget(object: ObjectToCopy): void {
    this.sizes.delete(`${object.to}/${object.name}`);
  }

  has({ to, name, size }: ObjectToCopy): boolean {
    return this.sizes.get(`${to}/${name}`) === size;
  }

  /** With `fromSource`, nothing at the destination is trusted to be copied from. */
  async copy(objects: ObjectToCopy[], { fromSource = false } = {}): Promise<void> {
    const missing = objects.filter((object) => !this.has(object));
    const advance = track(
      this.options,
      'upload',
      sumOf(missing, ({ size }) => size),
    );
    const finish = (object: ObjectToCopy): void => {
      this.sizes.set(`${object.to}/${object.name}`, object.size);
      advance(object.size);
    };
    for (const [prefix, some] of groupBy(missing, ({ to }) => to)) {
      const keyWithSameBytes = (object: ObjectToCopy): string | undefined =>
        fromSource ? undefined : this.keyWithSameBytes(object);
      const bytes = sumOf(some, (object) => (keyWithSameBytes(object) ? 0 : object.size));
      const writer = new PrefixWriter(this.destination, prefix, { bytes, files: 0 });
      try {
        await writer.copying(some.filter(keyWithSameBytes), this.options.signal, async (object, signal) => {
          if (await writer.copy(keyWithSameBytes(object) as string, object, signal)) finish(object);
        });
        await this.send(
          writer,
          some.filter((object) => !this.has(object)),
          finish,
        );
      } finally {
        addTransfer(this.transfer, writer.transfer);
      }
    }
    this.learn(objects);
  }

  /** A key of the destination that has the same bytes. */
  private keyWithSameBytes(object: ObjectToCopy): string | undefined {
    if (this.source === this.destination.objects) return `${object.from}/${object.name}`;
    const untagged = { ...object, to: barePrefix(object.to) };
    const key = this.has(untagged) ? `${untagged.to}/${object.name}` : this.keysByContent.get(contentOf(object));
    return key === `${object.to}/${object.name}` ? undefined : key;
  }

  private async send(
    writer: PrefixWriter,
    objects: ObjectToCopy[],
    finish: (object: ObjectToCopy) => void,
  ): Promise<void> {
    const { signal } = this.options;
    const isLarge = ({ size, name }: ObjectToCopy): boolean => size > MAX_PACK_BYTES && name.startsWith('files/');
    const small = objects.filter((object) => !isLarge(object));
    await writer.uploading(
      small,
      ({ size }) => size,
      signal,
      async (object, signal) => {
        const body = await this.read(object, 0, writer.newBody(object.size), signal);
        assertHasHash(object, await writer.runner.run('hashBytes', undefined, body));
        await writer.put(object, body, signal);
        finish(object);
      },
    );
    // Large files go one at a time, since each has enough parts to fill the link.
    for (const object of objects.filter(isLarge)) {
      await writer.putInParts(object, this.readInParts(writer, object), signal);
      finish(object);
    }
  }

  /** It checks the hash before it gives the last part, so that a damaged file is never completed. */
  private async *readInParts(writer: PrefixWriter, object: ObjectToCopy): AsyncGenerator<Buffer> {
    const starts = Array.from({ length: Math.ceil(object.size / MAX_PACK_BYTES) }, (_, part) => part * MAX_PACK_BYTES);
    const parts = mapAhead(starts, { concurrency: PARTS_AHEAD, signal: this.options.signal }, (start, signal) =>
      this.read(object, start, writer.newBody(Math.min(MAX_PACK_BYTES, object.size - start)), signal),
    );
    const hash = createHash('sha256');
    let left = object.size;
    for await (const part of parts) {
      hash.update(part);
      left -= part.length;
      if (left === 0) assertHasHash(object, hash.digest('hex'));
      yield part;
      writer.runner.buffers.give(part);
    }
  }

  private read(object: ObjectToCopy, start: number, into: Buffer, signal: AbortSignal): Promise<Buffer> {
    return this.source.read(
      `${object.from}/${object.name}`,
      start,
      into,
      expectationOf({ prefix: object.from }, object, signal),
    );
  }
}

/** Azure copies a blob's content type with it, so a copy has to come from an object of the same type. */
function contentOf({ sha256, size, contentType = '' }: Omit<NewObject, 'name'>): string {
  return `${sha256} ${size} ${contentType}`;
}

function assertHasHash({ from, name, sha256 }: ObjectToCopy, actual: string): void {
  if (actual !== sha256) throw integrityError(`${quote(`${from}/${name}`)} does not match its hash`);
}
