import { type BuiltInStore, CAPABILITIES, capabilitiesOf } from './capabilities';
import type { ObjectStore, RequestOptions } from './types';

/** The part of a store under `folder`, as a store of its own. A request with no signal gets `signal`. */
export function storeBelow(store: ObjectStore, folder: string, signal?: AbortSignal): ObjectStore {
  const capabilities = capabilitiesOf(store);
  if (capabilities.below) return capabilities.below(folder);
  const bound = <Options extends RequestOptions>(options: Options): Options => ({
    ...options,
    signal: options.signal ?? signal,
  });
  const startUpload = store.startUpload?.bind(store);
  const inner: BuiltInStore = {
    [CAPABILITIES]: capabilities,
    url: `${store.url}/${folder.slice(0, -1)}`,
    get: (key, options) => store.get(folder + key, bound(options)),
    put: (key, body, options) => store.put(folder + key, body, bound(options)),
    copy: (from, to, options) => store.copy(folder + from, folder + to, bound(options)),
    async list(subfolder, options) {
      const page = await store.list(folder + subfolder, bound(options));
      return { ...page, objects: page.objects.map((object) => ({ ...object, key: object.key.slice(folder.length) })) };
    },
    delete: (keys, options) =>
      store.delete(
        keys.map((key) => folder + key),
        bound(options),
      ),
    startUpload: startUpload && ((key, options) => startUpload(folder + key, bound(options))),
    keyProblem: (key) => store.keyProblem?.(folder + key),
  };
  return inner;
}
