import { hasCode } from '../errors';
import { INDEX_NAME, PROBE_ID, prefixFor } from '../format/keys';
import { RETRY_LIMITS } from '../runtime/retries';
import type { Runtime } from '../runtime/runtime';
import type { ReliableStore } from './reliable-store';
import type { PutOptions } from './types';

/** Lends out a scratch prefix, and deletes it afterwards. */
export async function withScratchPrefix<T>(
  store: ReliableStore,
  runtime: Runtime,
  names: string[],
  use: (prefix: string) => Promise<T>,
): Promise<T> {
  const prefix = prefixFor(PROBE_ID, runtime.token());
  const result = await use(prefix);
  // Whatever stays behind here goes with the next collection.
  await store.delete([...names.map((name) => `${prefix}/${name}`), `${prefix}/`], {}).catch(() => {});
  return result;
}

/** Some S3 look-alikes accept a condition and ignore it, which would let one publisher overwrite another's commit. */
export async function honoursConditions(
  store: ReliableStore,
  runtime: Runtime,
  signal?: AbortSignal,
): Promise<boolean> {
  for (let round = 0; round < RETRY_LIMITS.probeRounds; round++) {
    if (
      await withScratchPrefix(store, runtime, [INDEX_NAME], (prefix) => probe(store, `${prefix}/${INDEX_NAME}`, signal))
    )
      return true;
  }
  return false;
}

async function probe(store: ReliableStore, key: string, signal?: AbortSignal): Promise<boolean> {
  const write = (text: string, condition: PutOptions['condition']): Promise<{ etag: string } | 'conflict'> =>
    store.put(key, Buffer.from(text), { condition, signal });
  // A conflict here is with our own first attempt, whose reply was lost.
  const etagAfter = async (text: string, condition: PutOptions['condition']): Promise<string | undefined> => {
    const written = await write(text, condition);
    if (written !== 'conflict') return written.etag;
    const found = await store.readSmall(key, { signal });
    return typeof found === 'object' && found.body.toString() === text ? found.etag : undefined;
  };
  try {
    const etag = await etagAfter('first', 'absent');
    if (etag === undefined || (await write('second', 'absent')) !== 'conflict') return false;
    if ((await etagAfter('third', { etag })) === undefined) return false;
    return (await write('fourth', { etag })) === 'conflict';
  } catch (error) {
    if (hasCode(error, 'unsupported')) return false;
    throw error;
  }
}
