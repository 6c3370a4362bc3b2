import { z } from 'zod';
import { SnapsetError } from '../errors';
import { diffTrees, type TreeDiff } from '../format/diff';
import { shortId } from '../format/keys';
import { channelOf, DEFAULT_CHANNEL, type Manifest, type Version } from '../format/manifest';
import { type Entry, publicEntry, totalsOf } from '../format/tree';
import { callOptions, parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { resolveVersion, versionWithId } from '../manifest/lookup';
import { fileAt } from '../read/file-at';
import { readFileBytes } from '../read/read-chunks';
import { openVersion, type StoredVersion, withRereads } from '../read/stored-version';

export interface VersionOptions {
  /** A channel, an id, or the start of an id. Default: `latest`. */
  version?: string;
  signal?: AbortSignal;
}

export const versionOptions = { signal: callOptions.signal, version: z.string().default(DEFAULT_CHANNEL) };

function open(dataset: Dataset, reference: string, signal?: AbortSignal): Promise<StoredVersion> {
  return withRereads(dataset, signal, async () => {
    const version = resolveVersion(await dataset.manifest(signal), reference, dataset.runtime.now());
    return openVersion(dataset, version, signal);
  });
}

export interface Listing {
  version: string;
  files: number;
  bytes: number;
  entries: Entry[];
}

export async function ls(dataset: Dataset, options: VersionOptions = {}): Promise<Listing> {
  const { version, signal } = parseOptions(versionOptions, options);
  const { index } = await open(dataset, version, signal);
  return { version: index.id, ...totalsOf(index.entries), entries: index.entries.map(publicEntry) };
}

export async function* cat(dataset: Dataset, path: string, options: VersionOptions = {}): AsyncGenerator<Buffer> {
  const { version, signal } = parseOptions(versionOptions, options);
  const stored = await open(dataset, version, signal);
  yield* readFileBytes(dataset, stored, fileAt(stored.index, path), signal);
}

export interface DiffOptions {
  /** Default: the version before `to`. */
  from?: string;
  /** Default: `latest`. */
  to?: string;
  signal?: AbortSignal;
}

export interface DiffResult extends TreeDiff {
  /** Absent if `to` is the first version. */
  from?: string;
  to: string;
}

export async function diff(dataset: Dataset, options: DiffOptions = {}): Promise<DiffResult> {
  const { from, to, signal } = parseOptions(
    { signal: callOptions.signal, from: z.string().optional(), to: versionOptions.version },
    options,
  );
  return withRereads(dataset, signal, async () => {
    const manifest = await dataset.manifest(signal);
    const after = resolveVersion(manifest, to, dataset.runtime.now());
    const before =
      from === undefined ? predecessorOf(manifest, to, after) : resolveVersion(manifest, from, dataset.runtime.now());
    const old = before && (await openVersion(dataset, before, signal));
    const { index } = await openVersion(dataset, after, signal);
    return { from: before?.id, to: after.id, ...diffTrees(old?.index.entries ?? [], index.entries) };
  });
}

function predecessorOf(manifest: Manifest, reference: string, version: Version): Version | undefined {
  const isOther = (id: string): boolean => id !== version.id;
  const published = manifest.log.filter(({ action }) => action === 'publish').map((entry) => entry.version);
  const earlier =
    channelOf(manifest, reference)?.history ?? published.slice(0, Math.max(published.lastIndexOf(version.id), 0));
  const id = earlier.findLast(isOther);
  const found = id === undefined ? undefined : versionWithId(manifest, id);
  if (id === undefined || found) return found;
  throw new SnapsetError('not_found', `The previous version, ${shortId(id)}, has been collected`, {
    hint: 'Name a version from `snapset status` to compare with.',
  });
}
