import { hasCode } from '../../errors';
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
} from './source';

/** What a job left in a bucket, read by ranges with no local copy. */
export async function openBucketSource(
  raw: ObjectStore,
  settings: SourceSettings,
  destination: ReliableStore,
): Promise<Source> {
  const { wanted, excluded } = filterOf(settings);
  const inside = `${destination.url}/`.startsWith(`${raw.url}/`);
  if (inside && raw.url !== 'memory:' && !excluded(destination.url.slice(raw.url.length + 1)))
    throw datasetInsideSource(destination.url);

  const store = destination.wrap(raw);
  const list = async (signal?: AbortSignal): Promise<ListedObject[]> =>
    (await store.list('', { signal })).filter(({ key }) => key !== '');
  const marksOf = (objects: ListedObject[]): Map<string, string> =>
    new Map(
      objects
        .filter(({ key }) => wanted(key))
        .map(({ key, size, etag, modifiedAt }) => [key, `${size} ${etag ?? modifiedAt}`]),
    );

  const listed = await list(settings.signal);
  return {
    ...arrange(
      listed.map((object) => entryOf(store, object)),
      settings,
    ),
    concurrency: 16,
    assertUnchanged: async (signal) => assertSameMarks(marksOf(listed), marksOf(await list(signal))),
  };
}

function entryOf(store: ReliableStore, { key, size, etag }: ListedObject): SourceEntry {
  if (key.endsWith('/')) return { kind: 'directory', path: key.slice(0, -1) };
  return {
    kind: 'file',
    path: key,
    executable: false,
    size,
    read: (offset, into, signal) =>
      store.read(key, offset, into, { size, etag, signal }).catch((cause) => {
        throw hasCode(cause, 'integrity') ? sourceChanged(key, cause) : cause;
      }),
  };
}
