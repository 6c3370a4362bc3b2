import { hasCode, messageOf } from '../errors';
import { shortId } from '../format/keys';
import type { Version } from '../format/manifest';
import { sumOf } from '../format/tree';
import type { ReliableStore } from '../stores/reliable-store';
import { keyOf, type LoadedVersion, readIndex } from '../transfer/read/stored-version';
import type { CopySource } from './fill';

/** The versions that a publish builds on, each read once. */
export class EarlierVersions {
  private readonly opened = new Map<string, Promise<LoadedVersion>>();

  constructor(
    private readonly store: ReliableStore,
    private readonly warnings: string[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  open(version: Version): Promise<LoadedVersion> {
    const opening = this.opened.get(version.prefix) ?? readIndex(this.store, version, this.signal);
    this.opened.set(version.prefix, opening);
    return opening;
  }

  openIfReadable(version: Version | undefined, newId: string): Promise<LoadedVersion | undefined> {
    return this.shortCut(version, newId, (found) => this.open(found));
  }

  async copySource(version: Version): Promise<CopySource> {
    const { store, signal } = this;
    const prefixes = [version, ...(version.lenders ?? [])].map(({ prefix }) => prefix);
    const [stored, ...listings] = await Promise.all([
      this.open(version),
      ...prefixes.map((prefix) => store.list(`${prefix}/`, { signal })),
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

  /** An earlier version only saves work. Whatever makes it unreadable must not stand in the way of its replacement. */
  private async shortCut<T>(
    version: Version | undefined,
    newId: string,
    read: (version: Version) => Promise<T>,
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
