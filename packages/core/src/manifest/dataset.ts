import { invalidInput, SnapsetError } from '../errors';
import { MANIFEST_KEY } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { encodeManifest, type ManifestLocation, parseManifest, parseManifestFile } from '../format/manifest-file';
import type { Runtime } from '../runtime/runtime';
import type { StoreAdvice } from '../stores/advice';
import { ReliableStore } from '../stores/reliable-store';
import { DEFAULT_RETRY, Requests, type RetryPolicy } from '../stores/requests';
import type { ManifestStore, ObjectStore } from '../stores/types';
import { TransferContext } from '../transfer/context';
import { nothingPublished } from './lookup';
import { manifestInObjects, watched } from './manifest-store';
import { Reports } from './reports';

const JUST_READ_MS = 1000;
const NEVER = Number.NEGATIVE_INFINITY;

/** A manifest for `doctor` to try things on, kept where the dataset's own is. */
export interface ScratchManifest {
  store: ManifestStore;
  remove(): Promise<void>;
}

/** Where the way to reach a second dataset differs from the way to reach the first. */
export interface OtherConnection {
  profile?: string;
  endpointUrl?: string;
  connectionString?: string;
  headers?: Record<string, string>;
  attempts?: number;
}

export interface DatasetParts {
  store: ObjectStore;
  advice?: () => StoreAdvice | undefined;
  openScratchManifest?: (location: ManifestLocation, folder: string) => Promise<ScratchManifest | undefined>;
  /** Where the caller says that the manifest is. It must agree with the dataset's note, if there is one. */
  wantedLocation?: () => Promise<ManifestLocation>;
  openManifestStore?: (location: ManifestLocation) => Promise<ManifestStore>;
  openOther?: (location: string | URL | ObjectStore, connection: OtherConnection) => Dataset;
  retry?: Partial<RetryPolicy>;
  /** Datasets that are given the same one share their connections and limits. */
  transfer?: TransferContext;
  /** For a dataset that is given no transfer context. */
  runtime?: Runtime;
}

export interface ManifestCopy {
  manifest: Manifest;
  token: string;
}

/** A dataset's objects, and its manifest wherever that is kept. */
export class Dataset {
  readonly url: string;
  readonly runtime: Runtime;
  readonly objects: ReliableStore;
  readonly reports: Reports;
  /** Maximum attempts per request. */
  readonly attempts: number;
  readonly stallTimeoutMs: number;
  readonly transfer: TransferContext;
  /** Set once a note has been read. */
  location: ManifestLocation | undefined;
  /** Told of each manifest that is newer than any before it, with the signal of the read that brought it. */
  onNewer = (_manifest: Manifest, _signal?: AbortSignal): void => {};
  private readonly requests: Requests;
  private manifestStore: ManifestStore;
  private lastRead: ManifestCopy | undefined;
  private lastReadAt = NEVER;
  /** The last manifest that this handle wrote. A lagging store may hand back an older one. */
  private lastWritten: ManifestCopy | undefined;
  /** The highest revision that this handle has read, by dataset id. */
  private readonly revisionsRead = new Map<string, number>();

  constructor(private readonly parts: DatasetParts) {
    this.url = parts.store.url;
    this.transfer = parts.transfer ?? new TransferContext({ runtime: parts.runtime });
    this.runtime = this.transfer.runtime;
    this.attempts = parts.retry?.attempts ?? DEFAULT_RETRY.attempts;
    this.stallTimeoutMs = parts.retry?.stallTimeoutMs ?? DEFAULT_RETRY.stallTimeoutMs;
    const policy = { attempts: this.attempts, stallTimeoutMs: this.stallTimeoutMs };
    this.requests = new Requests(this.url, this.runtime, policy, this.transfer.traffic);
    this.objects = new ReliableStore(parts.store, this.requests);
    this.reports = new Reports(this.objects);
    this.manifestStore = manifestInObjects(this.objects);
  }

  /** Returns undefined before the first publish. Once the dataset is known, this is one conditional request. */
  read(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    return this.requests.retry(signal, () => this.readOnce(signal));
  }

  /** The manifest as it was last read, with no request. */
  get lastManifest(): Manifest | undefined {
    return this.lastRead?.manifest;
  }

  async manifest(signal?: AbortSignal): Promise<Manifest> {
    const copy = await this.read(signal);
    if (!copy) throw nothingPublished(this.url);
    return copy.manifest;
  }

  /** Like `read`, but the result is never older than this handle's own last write. */
  async readForWriting(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    return this.orOwnWrite(await this.read(signal));
  }

  /** The same, with no request if the manifest was read within the last second. */
  async readUnlessJustRead(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    const isFresh = this.runtime.elapsed() - this.lastReadAt < JUST_READ_MS;
    return isFresh ? this.orOwnWrite(this.lastRead) : this.readForWriting(signal);
  }

  private orOwnWrite(read: ManifestCopy | undefined): ManifestCopy | undefined {
    const own = this.lastWritten;
    if (!own || !read) return read ?? own;
    return own.manifest.dataset === read.manifest.dataset && own.manifest.revision > read.manifest.revision
      ? own
      : read;
  }

  /** One attempt. Only `swapManifest` knows what to make of a conflict or a failure. */
  async swapOnce(token: string | undefined, next: Manifest, signal?: AbortSignal): Promise<'landed' | 'conflict'> {
    const reply = await this.manifestStore.swap(token, encodeManifest(next), { signal });
    if (reply === 'conflict') return reply;
    this.lastWritten = { manifest: next, token: reply.token };
    return 'landed';
  }

  /** After a write of unknown outcome, the one before it may no longer be what the store has. */
  forgetLastWrite(): void {
    this.lastWritten = undefined;
  }

  revisionsReadSoFar(): ReadonlyMap<string, number> {
    return new Map(this.revisionsRead);
  }

  async wantedLocation(): Promise<ManifestLocation | undefined> {
    return this.parts.wantedLocation?.();
  }

  advice(): StoreAdvice | undefined {
    return this.parts.advice?.();
  }

  async openScratchManifest(location: ManifestLocation, folder: string): Promise<ScratchManifest | undefined> {
    return this.parts.openScratchManifest?.(location, folder);
  }

  /** Another dataset, reached in the same way. */
  sibling(store: ObjectStore, manifestStore?: ManifestStore): Dataset {
    const apart = manifestStore && {
      wantedLocation: async () => ({ kind: 'custom' }) as const,
      openManifestStore: async () => manifestStore,
    };
    return new Dataset({ store, retry: this.parts.retry, transfer: this.transfer, ...apart });
  }

  /** The dataset in a folder below this URL. It shares this one's connections, but not a custom manifest store. */
  below(path: string): Dataset {
    const { retry, openManifestStore } = this.parts;
    const store = this.objects.below(`${path}/`);
    const openTable = async (location: ManifestLocation): Promise<ManifestStore> => {
      if (location.kind === 'dynamodb' && openManifestStore) return openManifestStore(location);
      throw needsManifestStore(store.url, location);
    };
    return new Dataset({ store, retry, transfer: this.transfer, openManifestStore: openTable });
  }

  /** A dataset to copy from, or a mirror of this one. The two share their threads and limits. */
  openOther(location: string | URL | ObjectStore, connection: OtherConnection = {}): Dataset {
    if (!this.parts.openOther) throw invalidInput(`No other dataset can be reached from ${this.url}`, 'Give URLs.');
    return this.parts.openOther(location, connection);
  }

  /** Deletes the manifest and its note. False if its store cannot do that, and both stay. */
  async removeManifest(signal?: AbortSignal): Promise<boolean> {
    if (this.location && !this.manifestStore.remove) return false;
    await this.manifestStore.remove?.({ signal });
    await this.objects.delete([MANIFEST_KEY], { signal });
    return true;
  }

  /** Fails if the manifest could not be read from there. */
  async tryLocation(location: ManifestLocation, signal?: AbortSignal): Promise<void> {
    const store = await this.open(location);
    await this.requests.retry(signal, () => store.read(undefined, { signal }));
  }

  async readOnce(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    const copy = await this.fetchManifest(signal);
    this.lastReadAt = this.runtime.elapsed();
    return copy;
  }

  private async fetchManifest(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    const { lastRead, location } = this;
    const found = await this.manifestStore.read(lastRead?.token, { signal });
    if (found === 'unchanged') return lastRead;
    if (found === 'missing') {
      this.lastRead = undefined;
      return undefined;
    }
    const file = location ? { manifest: parseManifest(found.text) } : parseManifestFile(found.text);
    if (!location) await this.assertWanted('location' in file ? file.location : undefined);
    if ('location' in file) {
      await this.follow(file.location);
      return this.fetchManifest(signal);
    }
    const copy = { manifest: file.manifest, token: found.token };
    const { dataset, revision } = copy.manifest;
    this.lastRead = copy;
    if (revision > (this.revisionsRead.get(dataset) ?? 0)) {
      this.revisionsRead.set(dataset, revision);
      this.onNewer(copy.manifest, signal);
    }
    return copy;
  }

  /** A copy of a dataset carries the original's note. A commit from it would name objects that the original lacks. */
  assertMayWrite(): void {
    if (this.location?.kind !== 'dynamodb' || this.location.key === this.url) return;
    throw invalidInput(
      `The manifest in ${describeLocation(this.location)} belongs to ${this.location.key}, not to ${this.url}`,
      'Make changes through that URL; a copy or a mirror can only be read.',
    );
  }

  /** The note is read once. If the dataset has been made anew since, the old manifest must not decide what is garbage. */
  async assertSameLocation(signal?: AbortSignal): Promise<void> {
    if (!this.location) return;
    const beside = manifestInObjects(this.objects);
    const found = await this.requests.retry(signal, () => beside.read(undefined, { signal }));
    const file = typeof found === 'string' ? undefined : parseManifestFile(found.text);
    if (file && 'location' in file && sameLocation(file.location, this.location)) return;
    this.manifestStore = beside;
    this.location = undefined;
    this.lastRead = undefined;
    this.lastWritten = undefined;
    this.lastReadAt = NEVER;
    throw new SnapsetError('conflict', `${this.url} no longer keeps its manifest where it did`, { hint: 'Try again.' });
  }

  async follow(location: ManifestLocation): Promise<void> {
    this.manifestStore = await this.open(location);
    this.location = location;
    this.lastRead = undefined;
    this.lastReadAt = NEVER;
  }

  private async open(location: ManifestLocation): Promise<ManifestStore> {
    if (!this.parts.openManifestStore) throw needsManifestStore(this.url, location);
    return watched(await this.parts.openManifestStore(location), this.requests);
  }

  private async assertWanted(actual: ManifestLocation | undefined): Promise<void> {
    const wanted = await this.wantedLocation();
    if (!wanted || describeLocation(wanted) === describeLocation(actual)) return;
    throw invalidInput(
      `${this.url} keeps its manifest in ${describeLocation(actual)}, not in ${describeLocation(wanted)}`,
      'Leave out --manifest: a dataset has one manifest, chosen at its first publish.',
    );
  }
}

export function describeLocation(location: ManifestLocation | undefined): string {
  if (!location) return 'manifest.json';
  return location.kind === 'dynamodb' ? `dynamodb://${location.table}` : 'a custom store';
}

function needsManifestStore(url: string, location: ManifestLocation): SnapsetError {
  return invalidInput(`${url} keeps its manifest in ${describeLocation(location)}`, 'Pass that store as `manifest`.');
}

function sameLocation(a: ManifestLocation, b: ManifestLocation): boolean {
  const identity = (location: ManifestLocation): string => JSON.stringify(Object.entries(location).sort());
  return identity(a) === identity(b);
}
