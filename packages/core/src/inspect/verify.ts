import { hasCode, integrityError, quote, SnapsetError } from '../errors';
import { INDEX_NAME } from '../format/keys';
import { deltaSetsOf, type Version } from '../format/manifest';
import { filesOf, findEntry, sumOf, totalsOf } from '../format/tree';
import type { IndexedObject } from '../format/version-index';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions, textOption } from '../input/options';
import { findDamage, walk } from '../local/audit';
import { Folder } from '../local/folder';
import { idOfLocalName, loadRecord, localEntries } from '../local/record';
import { DAMAGED_TAG_REMEDY, isAnyCollected, unlessCollected, withRereads } from '../manifest/collected';
import { remedyOnCopy } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { findVersion } from '../manifest/tags';
import { CONNECTION } from '../options';
import { forEachParallel } from '../runtime/concurrency';
import { type CallOptions, track } from '../runtime/progress';
import { systemRuntime } from '../runtime/system';
import type { ReliableStore } from '../stores/reliable-store';
import { TransferContext } from '../transfer/context';
import { hasContentOf } from '../transfer/files/file-content';
import { wholeChunk } from '../transfer/read/buffer-sink';
import { readFileBytes, readParts } from '../transfer/read/read-chunks';
import { StoredDeltas } from '../transfer/read/stored-deltas';
import { expectationOf, keyOf, readIndex, type StoredVersion } from '../transfer/read/stored-version';
import { type VersionOptions, versionOptions } from './contents';

export interface VerifyOptions extends VersionOptions, CallOptions {}

export interface VerifyFolderOptions extends CallOptions {
  /** The most worker threads; 0 for none. */
  threads?: number;
}

export interface VerifyResult {
  version: string;
  ok: boolean;
  files: number;
  bytes: number;
  /** Each object or file that is missing or wrong. */
  problems: { path: string; problem: string }[];
  /** What to do about the problems, if there are any. */
  remedy?: string;
  /** The paths that someone else has put in a local folder. They are not damage. */
  extra?: string[];
}

const REMEDIES = {
  version: '`snapset publish --full` replaces it.',
  tag: DAMAGED_TAG_REMEDY,
  folder: '`snapset pull` repairs it.',
};

/** Checks every object, stamp and hash of a version in the store. Damage is a result, not an error. */
export async function verify(dataset: Dataset, options: VerifyOptions = {}): Promise<VerifyResult> {
  const settings = parseOptions({ ...callOptions, ...versionOptions }, options);
  const { signal } = settings;
  return withRereads(dataset, signal, async () => {
    const manifest = await dataset.manifest(signal);
    const { version, tag } = await findVersion(dataset, manifest, settings.version, { signal });
    const problems = await unlessCollected(dataset, [version], signal, () => findProblems(dataset, version, settings));
    if (problems === 'collected') return problems;
    if (problems.length > 0 && (await isAnyCollected(dataset, [version], signal))) return 'collected';
    const ok = problems.length === 0;
    const remedy = ok ? undefined : (remedyOnCopy(dataset.url, manifest) ?? (tag ? REMEDIES.tag : REMEDIES.version));
    return { version: version.id, ok, files: version.files, bytes: version.bytes, problems, remedy };
  });
}

async function findProblems(
  dataset: Dataset,
  version: Version,
  settings: CallOptions,
): Promise<VerifyResult['problems']> {
  const { signal } = settings;
  const store = dataset.objects;
  const problems: VerifyResult['problems'] = [];
  const check = <T>(path: string, pending: Promise<T>): Promise<T | undefined> =>
    pending.catch((error) => {
      if (!hasCode(error, 'integrity')) throw error;
      problems.push({ path, problem: error.message });
      return undefined;
    });

  const stored = await check(INDEX_NAME, readIndex(store, version, signal));
  if (stored) {
    const { objects, entries, layout } = stored.index;
    const parallel = { concurrency: 8, signal };
    // Packs are read twice: whole, for their own hashes, and then by file, to prove that a pull would succeed.
    const total = sumOf(objects, ({ size }) => size) + (layout !== 'files' ? version.bytes : 0);
    const advance = track(settings, 'verify', total);
    await forEachParallel(objects, parallel, (object, signal) =>
      check(object.name, checkObject(store, stored, object, advance, signal)),
    );
    if (problems.length === 0) {
      const files = filesOf(entries);
      const readThrough = async (pieces: AsyncIterable<Buffer>): Promise<void> => {
        for await (const { length } of pieces) if (layout !== 'files') advance(length);
      };
      const smallFiles = new Set(files.filter((file) => file.chunks.length === 1).flatMap((file) => file.chunks));
      const parts = [...smallFiles].sort((a, b) => a - b).map((chunk) => wholeChunk(stored.index, chunk));
      await check(INDEX_NAME, readThrough(readParts(dataset, stored, parts, signal)));
      const largeFiles = files.filter((file) => file.chunks.length > 1);
      await forEachParallel(largeFiles, { concurrency: 2, signal }, (file, signal) =>
        check(file.path, readThrough(readFileBytes(dataset, stored, file, { signal }))),
      );
    }
    for (const deltas of deltaSetsOf(version).map((set) => new StoredDeltas(store, version, set, signal)))
      await check(deltas.last.name, checkDeltas(store, stored, deltas, signal));
  }
  return problems.sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function checkDeltas(
  store: ReliableStore,
  stored: StoredVersion,
  deltas: StoredDeltas,
  signal?: AbortSignal,
): Promise<void> {
  try {
    const packs = await deltas.packs(stored.index);
    await forEachParallel(packs, { concurrency: 8, signal }, (pack, signal) =>
      checkObject(store, stored, pack, () => {}, signal),
    );
  } catch (error) {
    if (!hasCode(error, 'integrity')) throw error;
    throw integrityError(`${error.message}. Only deltas are affected, and workers fetch the full content instead`);
  }
}

async function checkObject(
  store: ReliableStore,
  stored: StoredVersion,
  object: IndexedObject,
  advance: (bytes: number) => void,
  signal: AbortSignal,
): Promise<void> {
  const key = keyOf(stored, object);
  const actual = await store.hashOf(key, expectationOf(stored, object, signal));
  advance(object.size);
  if (actual !== object.sha256) throw integrityError(`${quote(key)} does not match its hash`);
}

/** Checks every file of the version that a consumer's folder has as `current`. Makes no request. */
export async function verifyFolder(dir: string, options: VerifyFolderOptions = {}): Promise<VerifyResult> {
  const settings = parseOptions(
    { ...callOptions, threads: shapeOf(CONNECTION).threads, dir: textOption },
    { ...options, dir },
  );
  const folder = new Folder(dir, systemRuntime);
  const name = folder.currentName();
  if (!name)
    throw new SnapsetError('not_found', `${quote(dir)} has no current version`, { hint: 'Run `snapset pull` first.' });
  const version = idOfLocalName(name);
  const record = await loadRecord(folder.recordPath(name), settings.signal);
  if (record?.index.id !== version) {
    return {
      version,
      ok: false,
      files: 0,
      bytes: 0,
      problems: [{ path: `.snapset/records/${name}`, problem: 'missing or damaged' }],
      remedy: REMEDIES.folder,
    };
  }
  const entries = localEntries(record.index, record.target.include);
  const totals = totalsOf(entries);
  const root = folder.versionPath(name);
  const transfer = new TransferContext({ threads: settings.threads });
  const damaged = await findDamage(root, entries, {
    content: (file, path) => hasContentOf(file, path, { transfer, signal: settings.signal }),
    signal: settings.signal,
    advance: track(settings, 'verify', totals.bytes),
  });
  const extra: string[] = [];
  await walk(root, (path) => {
    if (findEntry(entries, path)) return true;
    extra.push(path);
    return false;
  });
  const problems = damaged.map(({ path }) => ({ path, problem: 'missing or changed' }));
  const ok = problems.length === 0;
  return { version, ok, ...totals, problems, remedy: ok ? undefined : REMEDIES.folder, extra };
}
