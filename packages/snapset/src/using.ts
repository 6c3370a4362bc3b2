import { adoptStreams, type Dataset, explain, type ParentStore, type PublishSource } from '@snapset/core';
import { type Connection, connect, type Location } from './connect';
import type { ConnectionOptions } from './connection-options';
import { parentOf, parseStoreUrl } from './url';

/** Connects for the length of one call. */
export async function using<All extends ConnectionOptions, Result>(
  url: Location,
  options: All,
  run: (dataset: Dataset, own: Omit<All, keyof ConnectionOptions>, connection: Connection) => Promise<Result>,
): Promise<Result> {
  const [connection, own] = connect(url, options);
  try {
    return await run(connection.dataset, own, connection);
  } catch (error) {
    throw await explain(connection.dataset, error);
  } finally {
    connection.close();
  }
}

/** Like `using`, for a call whose source may be a URL too. */
export function usingSource<All extends ConnectionOptions, Result>(
  source: PublishSource | URL,
  url: Location,
  options: All,
  run: (
    dataset: Dataset,
    source: PublishSource,
    own: Omit<All, keyof ConnectionOptions>,
    parent?: ParentStore,
  ) => Promise<Result>,
): Promise<Result> {
  const closeStreams = adoptStreams(source);
  return using(url, options, (dataset, own, connection) => {
    if (source === '' || (typeof source !== 'string' && !(source instanceof URL))) return run(dataset, source, own);
    const address = parseStoreUrl(String(source));
    if (address.scheme === 'file') return run(dataset, address.path, own);
    const parent = parentOf(address, String(source));
    return run(
      dataset,
      connection.storeAt(address),
      own,
      parent && { store: connection.storeAt(parent.address), name: parent.name },
    );
  }).finally(closeStreams);
}
