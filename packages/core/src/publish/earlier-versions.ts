import { hasCode, messageOf } from '../errors';
import { shortId } from '../format/keys';
import type { Version, VersionLocation } from '../format/manifest';
import { sumOf } from '../format/tree';
import type { ReliableStore } from '../stores/reliable-store';
import type { ListedObject } from '../stores/types';
import { keyOf, type LoadedVersion, readIndex } from '../transfer/read/stored-version';
import type { CopySource } from './fill';
import { type FullCopySource, fullCopyAfter } from './full-copy';

/** The versions that a publish builds on, each read once. */
export class EarlierVersions {
  private readonly opened = new Map<string, Promise<LoadedVersion>>();
  private readonly listings = new Map<string, Promise<ListedObject[]>>();

  constructor(
    private readonly store: ReliableStore,
    private readonly warnings: string[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  open(version: VersionLocation): Promise<LoadedVersion> {
    const opening = this.opened.get(version.prefix) ?? readIndex(this.store, version, this.signal);
    this.opened.set(version.prefix, opening);
    return opening;
  }

  openIfReadable(version: Version | undefined, newId: string): Promise<LoadedVersion | undefined> {
    return this.shortCut(version, newId, (found) => this.open(found));
  }

  async copySource(version: VersionLocation): Promise<CopySource> {
    const prefixes = [version, ...(version.lenders ?? [])].map(({ prefix }) => prefix);
    const [stored, ...listings] = await Promise.all([
      this.open(version),
      ...prefixes.map((prefix) => this.list(prefix)),
    ]);
    const sizes = new Map(listings.flat().map(({ key, size }) => [key, size]));
    return {
      ...stored,
      isPresent: (object) => sizes.get(keyOf(stored, object)) === object.size,
      storedBytes: new Map(prefixes.map((prefix, at) => [prefix, sumOf(listings[at] ?? [], ({ size }) => size)])),
    };
  }

  copySourceIfReadable(version: Version | undefined, newId: string): Promise<CopySource | undefined> {
    return this.shortCut(version, newId, (found) => this.copySource(found));
  }

  /** What the delta layout builds on after `version`. Undefined if the new version is to be a full copy. */
  async fullCopyAfter(version: Version, newId: string): Promise<FullCopySource | undefined> {
    const opened = await this.openIfReadable(version, newId);
    const entry = opened && fullCopyAfter(version, opened.index);
    const source = await this.shortCut(entry?.version, newId, (found) => this.copySource(found));
    return entry && source?.index.objects.every(source.isPresent) ? { ...source, entry } : undefined;
  }

  /** Leaves out those that cannot be read. */
  async openAll(versions: Version[], newId: string): Promise<LoadedVersion[]> {
    const opened = await Promise.all(versions.map((version) => this.openIfReadable(version, newId)));
    return opened.filter((version) => version !== undefined);
  }

  private list(prefix: string): Promise<ListedObject[]> {
    const listing = this.listings.get(prefix) ?? this.store.list(`${prefix}/`, { signal: this.signal });
    this.listings.set(prefix, listing);
    return listing;
  }

  /** An earlier version only saves work. Whatever makes it unreadable must not stand in the way of its replacement. */
  private async shortCut<T>(
    version: VersionLocation | undefined,
    newId: string,
    read: (version: VersionLocation) => Promise<T>,
  ): Promise<T | undefined> {
    if (!version) return undefined;
    try {
      return await read(version);
    } catch (error) {
      if (hasCode(error, 'aborted')) throw error;
      const isRepair = version.id === newId && hasCode(error, 'integrity');
      if (!isRepair)
        this.warnings.push(`Nothing was reused from ${shortId(version.id)}, which cannot be read: ${messageOf(error)}`);
      return undefined;
    }
  }
}
