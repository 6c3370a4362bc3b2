import { hasCode, invalidInput, quote, SnapsetError, throwIfAborted } from '../../errors';
import { addAncestors, pathProblem } from '../../format/paths';
import type { ReliableStore } from '../../stores/reliable-store';
import type { ListedObject, ObjectStore } from '../../stores/types';
import {
  arrange,
  assertSameMarks,
  datasetInsideSource,
  filterOf,
  type Source,
  type SourceEntry,
  type SourceSettings,
  sourceChanged,
} from '../../transfer/write/source';

/** How EMR and Hadoop's older S3 clients mark the folder of the name before it. */
const HADOOP_FOLDER_SUFFIX = '_$folder$';

/** For a URL with no slash at its end, which may name one object: the store above it, and the last name. */
export interface ParentStore {
  store: ObjectStore;
  name: string;
}

/** What a job left in a bucket, read by ranges with no local copy. */
export async function openBucketSource(
  raw: ObjectStore,
  settings: SourceSettings,
  destination: ReliableStore,
  parent?: ParentStore,
): Promise<Source> {
  const { excluded } = filterOf(settings);
  const inside = `${destination.url}/`.startsWith(`${raw.url}/`);
  if (inside && raw.url !== 'memory:' && !excluded(destination.url.slice(raw.url.length + 1)))
    throw datasetInsideSource(destination.url);

  const { signal } = settings;
  const store = destination.wrap(raw);
  const list = (signal?: AbortSignal): Promise<ListedObject[]> => store.list('', { signal });
  if (!parent) return sourceOf(store, await list(signal), list, settings);

  const above = destination.wrap(parent.store);
  const findOne = (signal?: AbortSignal): Promise<ListedObject[]> => findObject(above, parent.name, signal);
  // Leave to read one object does not come with leave to list, nor the other way round.
  const [listed, one] = await Promise.allSettled([list(signal), findOne(signal)]);
  throwIfAborted(signal);
  const [object] = one.status === 'fulfilled' ? one.value : [];
  const isFolder = listed.status === 'fulfilled' ? listed.value.length > 0 : !hasCode(listed.reason, 'access_denied');
  if (object && !isFolder) return sourceOf(above, [object], findOne, settings);
  if (listed.status === 'rejected') throw listed.reason;
  if (one.status === 'rejected' && !isFolder && !hasCode(one.reason, 'access_denied')) throw one.reason;
  const warnings = object?.size ? [`${raw.url} is both an object and a folder, and only the folder is published`] : [];
  return { ...sourceOf(store, listed.value, list, settings), warnings };
}

async function findObject(store: ReliableStore, name: string, signal?: AbortSignal): Promise<ListedObject[]> {
  const found = await store.describe(name, signal);
  if (found?.size !== 0) return found ? [found] : [];
  // On Azure an empty blob may stand for a folder, which only a listing tells.
  const beside = await store.list('', { shallow: true, signal }).catch(() => [found]);
  return beside.filter(({ key }) => key === name);
}

function sourceOf(
  store: ReliableStore,
  listed: ListedObject[],
  listAgain: (signal?: AbortSignal) => Promise<ListedObject[]>,
  settings: SourceSettings,
): Source {
  const { wanted } = filterOf(settings);
  const marksOf = (objects: ListedObject[]): Map<string, string> =>
    new Map(
      objects
        .filter(({ key }) => key !== '' && wanted(key))
        .map(({ key, size, etag, modifiedAt }) => [key, `${size} ${etag ?? modifiedAt}`]),
    );
  const parents = new Set<string>();
  for (const { key } of listed) addAncestors(parents, key);
  const entries: SourceEntry[] = [];
  for (const object of listed) {
    const folder = folderMarkedBy(object, parents);
    const path = folder ?? object.key;
    if (folder === '') continue;
    const problem =
      folder === undefined && /(^|\/)$/.test(path) ? 'has content, and is named like a folder' : pathProblem(path);
    if (!problem) entries.push(folder === undefined ? fileOf(store, object) : { kind: 'directory', path });
    else if (wanted(object.key) && wanted(path.replace(/\/$/, ''))) throw unpublishable(store, object.key, problem);
    // A file cannot have the name of a folder. An excluded one may.
    if (folder === undefined && parents.has(path) && !problem && wanted(path))
      throw unpublishable(store, path, 'has content, and is also a folder of other objects');
  }
  return {
    ...arrange(entries, settings),
    concurrency: 16,
    async assertUnchanged(signal) {
      assertSameMarks(marksOf(listed), marksOf(await listAgain(signal)));
      return [];
    },
  };
}

/** Each tool marks a folder with an empty object, and names it in its own way. The source's own is the empty string. */
function folderMarkedBy({ key, size }: ListedObject, parents: Set<string>): string | undefined {
  if (size > 0) return undefined;
  // The consoles, rclone and Hadoop's S3A; also what the Azure adapter makes of `hdi_isfolder`.
  if (key === '' || key.endsWith('/')) return key.slice(0, -1);
  if (key.endsWith(HADOOP_FOLDER_SUFFIX)) return key.slice(0, -HADOOP_FOLDER_SUFFIX.length).replace(/\/$/, '');
  // This is one of Azure's markers, after a copy that dropped its metadata.
  return parents.has(key) ? key : undefined;
}

function unpublishable(store: ReliableStore, key: string, problem: string): SnapsetError {
  return invalidInput(`The object ${quote(`${store.url}/${key}`)} ${problem}`, 'Rename it, or --exclude it.');
}

function fileOf(store: ReliableStore, { key, size, etag }: ListedObject): SourceEntry {
  return {
    kind: 'file',
    path: key,
    executable: false,
    size,
    read: (offset, into, signal) =>
      store.read(key, offset, into, { size, etag, signal }).catch((cause) => {
        if (hasCode(cause, 'integrity')) throw sourceChanged(key, cause);
        if (!hasCode(cause, 'access_denied', 'unreachable')) throw cause;
        throw new SnapsetError(cause.code, `Cannot read ${quote(key)}: ${cause.message}`, { hint: cause.hint, cause });
      }),
  };
}
