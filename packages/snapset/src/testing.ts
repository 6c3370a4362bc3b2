import { Dataset, type ManifestStore, type ObjectStore } from '@snapset/core';

export {
  type ConformanceCase,
  createMemoryStore,
  manifestStoreCases,
  objectStoreCases,
  uploadCases,
} from '@snapset/core';

/** An object store's `manifest.json` as a manifest store. A store that passes `manifestStoreCases` so needs no other. */
export function manifestStoreOf(store: ObjectStore): ManifestStore {
  return new Dataset({ store }).home;
}
