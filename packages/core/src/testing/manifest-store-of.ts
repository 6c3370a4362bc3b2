import { Dataset } from '../manifest/dataset';
import { manifestInObjects } from '../manifest/manifest-store';
import type { ManifestStore, ObjectStore } from '../stores/types';

/** An object store's `manifest.json` as a manifest store. A store that passes `manifestStoreCases` so needs no other. */
export function manifestStoreOf(store: ObjectStore): ManifestStore {
  return manifestInObjects(new Dataset({ store }).objects);
}
