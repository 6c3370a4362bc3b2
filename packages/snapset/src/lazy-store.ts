import { type BuiltInStore, CAPABILITIES, type ObjectStore } from '@snapset/core';

export type CloudStore = ObjectStore & Required<Pick<ObjectStore, 'startUpload' | 'keyProblem'>>;

/** Opens a cloud store at its first request, so that creating a consumer is synchronous and loads no SDK. */
export function lazyStore(
  url: string,
  capabilities: BuiltInStore[typeof CAPABILITIES],
  open: () => Promise<CloudStore>,
): BuiltInStore {
  let opening: Promise<CloudStore> | undefined;
  let opened: CloudStore | undefined;
  const store = async (): Promise<CloudStore> => {
    opening ??= open();
    try {
      opened = await opening;
      return opened;
    } catch (error) {
      opening = undefined;
      throw error;
    }
  };
  return {
    url,
    [CAPABILITIES]: capabilities,
    get: async (...args) => (await store()).get(...args),
    put: async (...args) => (await store()).put(...args),
    copy: async (...args) => (await store()).copy(...args),
    list: async (...args) => (await store()).list(...args),
    delete: async (...args) => (await store()).delete(...args),
    startUpload: async (...args) => (await store()).startUpload(...args),
    // A publisher reads the manifest before it asks, so the store is open by then.
    keyProblem: (key) => opened?.keyProblem(key),
  };
}
