import type { ObjectStore } from './types';

/** What a built-in store declares about itself, beyond its methods. A store of the user's own gets the defaults. */
export interface Capabilities {
  /** The store can neither be written nor listed. */
  isReadOnly: boolean;
  /** The store accepts a body in shared memory, and is done with it once its `put` has ended. */
  releasesBodies: boolean;
  /** The store sends through snapset's `Network`, which shows an upload's progress and keeps it to the rate limit. */
  usesNetwork: boolean;
  /** More uploads at once than this, counted in full packs, would only wait in memory. */
  maxUploads?: number;
  /** The store holds a write back until this long after the last one to its key, so deadlines have to allow for that. */
  writeIntervalMs?: number;
  /** The folder on this machine that holds the objects. */
  localFolder?: string;
  /** Opens a folder as a store of its own, where adding the folder to each key would not do. */
  below?(folder: string): ObjectStore;
}

/** A symbol, so that it cannot collide with a field of a user's store. */
export const CAPABILITIES = Symbol('capabilities');

export interface BuiltInStore extends ObjectStore {
  readonly [CAPABILITIES]: Partial<Capabilities>;
}

export function capabilitiesOf(store: ObjectStore): Capabilities {
  return { isReadOnly: false, releasesBodies: false, usesNetwork: false, ...(store as BuiltInStore)[CAPABILITIES] };
}
