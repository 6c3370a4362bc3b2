import * as z from 'zod';
import { invalidInput, SnapsetError } from '../errors';
import { diffTrees, type TreeDiff } from '../format/diff';
import { shortId } from '../format/keys';
import { DEFAULT_CHANNEL, type Manifest, type Version } from '../format/manifest';
import { type Entry, publicEntry, totalsOf } from '../format/tree';
import { bytesIn } from '../input/byte-range';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions } from '../input/options';
import { failIfCollected, unlessCollected, withRereads } from '../manifest/collected';
import type { Dataset } from '../manifest/dataset';
import { referencedChannel, versionWithId } from '../manifest/lookup';
import { type FoundVersion, findVersion, type Lookup } from '../manifest/tags';
import { CAT } from '../options';
import { fileAt } from '../transfer/read/file-at';
import { readFileBytes } from '../transfer/read/read-chunks';
import { type LoadedVersion, readIndex } from '../transfer/read/stored-version';

export interface VersionOptions {
  /** A channel, a tag, an id, or the start of an id. Default: `latest`. */
  version?: string;
  signal?: AbortSignal;
}

export const versionOptions = { signal: callOptions.signal, version: z.string().default(DEFAULT_CHANNEL) };

export function referenceIn({ version, channel }: { version?: string; channel?: string }): string {
  if (version !== undefined && channel !== undefined)
    throw invalidInput('Both a channel and a version were given', 'Give one of them.');
  return version ?? channel ?? DEFAULT_CHANNEL;
}

/** Runs `read` on the version that `reference` names, and again on its successor if that one is collected meanwhile. */
export function readVersion<T>(
  dataset: Dataset,
  reference: string,
  options: Lookup,
  read: (stored: LoadedVersion, found: FoundVersion) => T | Promise<T>,
): Promise<T> {
  const { signal } = options;
  return withRereads(dataset, signal, async () => {
    const found = await findVersion(dataset, await dataset.manifest(signal), reference, options);
    return unlessCollected(dataset, [found.version], signal, async () =>
      read(await readIndex(dataset.objects, found.version, signal), found),
    );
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
  const index = await readVersion(dataset, version, { signal }, (stored) => stored.index);
  return { version: index.id, ...totalsOf(index.entries), entries: index.entries.map(publicEntry) };
}

export interface CatOptions extends VersionOptions {
  // Generated from the table of options: CAT
  /** The channel to read from. Default: `latest`. */
  channel?: string;
  /**
   * Only these bytes, counted from 0 as in HTTP: FIRST-LAST with both ends included, FIRST-, or -COUNT for the last
   * ones. A range may end past the end of the file, but may not start there.
   */
  range?: string;
  // End of the generated part.
}

export async function* cat(dataset: Dataset, path: string, options: CatOptions = {}): AsyncGenerator<Buffer> {
  const shape = { signal: callOptions.signal, version: z.string().optional(), ...shapeOf(CAT) };
  const { range, signal, ...wanted } = parseOptions(shape, options);
  const lookup = { isChannel: wanted.channel !== undefined, signal };
  // Until the first bytes are out, it can still start over.
  const { stored, pieces, first } = await readVersion(dataset, referenceIn(wanted), lookup, async (stored) => {
    const file = fileAt(stored.index, path);
    const pieces = readFileBytes(dataset, stored, file, { range: range && bytesIn(file, range), signal });
    return { stored, pieces, first: await pieces.next() };
  });
  try {
    for (let next = first; !next.done; ) {
      yield next.value;
      next = await failIfCollected(dataset, stored, signal, () => pieces.next());
    }
  } finally {
    await pieces.return(undefined);
  }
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
    const find = async (reference: string): Promise<Version> =>
      (await findVersion(dataset, manifest, reference, { signal })).version;
    const after = await find(to);
    const before = from === undefined ? predecessorOf(manifest, to, after) : await find(from);
    return unlessCollected(dataset, [before, after], signal, async () => {
      const old = before && (await readIndex(dataset.objects, before, signal));
      const { index } = await readIndex(dataset.objects, after, signal);
      return { from: before?.id, to: after.id, ...diffTrees(old?.index.entries ?? [], index.entries) };
    });
  });
}

function predecessorOf(manifest: Manifest, reference: string, version: Version): Version | undefined {
  const isOther = (id: string): boolean => id !== version.id;
  const published = manifest.log.filter(({ action }) => action === 'publish').map((entry) => entry.version);
  const earlier =
    referencedChannel(manifest, reference)?.history ??
    published.slice(0, Math.max(published.lastIndexOf(version.id), 0));
  const id = earlier.findLast(isOther);
  const found = id === undefined ? undefined : versionWithId(manifest, id);
  if (id === undefined || found) return found;
  throw new SnapsetError('not_found', `The previous version, ${shortId(id)}, has been collected`, {
    hint: 'Name a version from `snapset status` to compare with.',
  });
}
