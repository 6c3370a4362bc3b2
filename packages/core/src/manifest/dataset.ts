import { invalidInput, SnapsetError } from '../errors';
import { type Manifest, type ManifestLocation, parseManifest, parseManifestFile } from '../format/manifest';
import { type Runtime, systemRuntime } from '../runtime/runtime';
import { ReliableStore } from '../stores/reliable-store';
import { DEFAULT_RETRY, Requests, type RetryPolicy } from '../stores/requests';
import type { ManifestStore, ObjectStore } from '../stores/types';
import { manifestInObjects, watched } from './manifest-store';

export interface DatasetParts {
  store: ObjectStore;
  /** The store is one of ours, known to be done with a body once its `put` has resolved. */
  releasesBodies?: boolean;
  /** Where the caller says that the manifest is. It must agree with the dataset's note, if there is one. */
  wantedLocation?: () => Promise<ManifestLocation>;
  openManifestStore?: (location: ManifestLocation) => Promise<ManifestStore>;
  retry?: Partial<RetryPolicy>;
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
  readonly requests: Requests;
  readonly objects: ReliableStore;
  /** Set once a note has been read. */
  location: ManifestLocation | undefined;
  /** The last manifest that this handle wrote. A lagging store may hand back an older one. */
  lastWritten: ManifestCopy | undefined;
  home: ManifestStore;
  private lastRead: ManifestCopy | undefined;

  constructor(readonly parts: DatasetParts) {
    this.url = parts.store.url;
    this.runtime = parts.runtime ?? systemRuntime;
    this.requests = new Requests(this.url, this.runtime, {
      attempts: parts.retry?.attempts ?? DEFAULT_RETRY.attempts,
      stallTimeoutMs: parts.retry?.stallTimeoutMs ?? DEFAULT_RETRY.stallTimeoutMs,
    });
    this.objects = new ReliableStore(parts.store, this.requests);
    this.home = manifestInObjects(this.objects);
  }

  /** Undefined before the first publish. One conditional request, once the dataset is known. */
  read(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    return this.requests.retry(signal, () => this.readOnce(signal));
  }

  async manifest(signal?: AbortSignal): Promise<Manifest> {
    const copy = await this.read(signal);
    if (!copy) throw this.notFound();
    return copy.manifest;
  }

  notFound(): SnapsetError {
    return new SnapsetError('not_found', `Nothing has been published to ${this.url}`, {
      hint: this.url.endsWith('/manifest.json')
        ? 'Leave /manifest.json off the URL.'
        : 'Check the URL, or publish to it first.',
    });
  }

  async readOnce(signal?: AbortSignal): Promise<ManifestCopy | undefined> {
    const { lastRead, location } = this;
    const found = await this.home.read(lastRead?.token, { signal });
    if (found === 'unchanged') return lastRead;
    if (found === 'missing') {
      this.lastRead = undefined;
      return undefined;
    }
    const file = location ? { manifest: parseManifest(found.text) } : parseManifestFile(found.text);
    if (!location) await this.assertWanted('location' in file ? file.location : undefined);
    if ('location' in file) {
      await this.follow(file.location);
      return this.readOnce(signal);
    }
    this.lastRead = { manifest: file.manifest, token: found.token };
    return this.lastRead;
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
  async assertSameHome(signal?: AbortSignal): Promise<void> {
    if (!this.location) return;
    const beside = manifestInObjects(this.objects);
    const found = await this.requests.retry(signal, () => beside.read(undefined, { signal }));
    const file = typeof found === 'string' ? undefined : parseManifestFile(found.text);
    if (file && 'location' in file && sameLocation(file.location, this.location)) return;
    [this.home, this.location, this.lastRead, this.lastWritten] = [beside, undefined, undefined, undefined];
    throw new SnapsetError('conflict', `${this.url} no longer keeps its manifest where it did`, { hint: 'Try again.' });
  }

  async follow(location: ManifestLocation): Promise<void> {
    this.home = await this.open(location);
    this.location = location;
    this.lastRead = undefined;
  }

  async open(location: ManifestLocation): Promise<ManifestStore> {
    if (!this.parts.openManifestStore) {
      throw invalidInput(
        `${this.url} keeps its manifest in ${describeLocation(location)}`,
        'Pass that store as `manifest`.',
      );
    }
    return watched(await this.parts.openManifestStore(location), this.requests);
  }

  private async assertWanted(actual: ManifestLocation | undefined): Promise<void> {
    const wanted = await this.parts.wantedLocation?.();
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

function sameLocation(a: ManifestLocation, b: ManifestLocation): boolean {
  const identity = (location: ManifestLocation): string => JSON.stringify(Object.entries(location).sort());
  return identity(a) === identity(b);
}
