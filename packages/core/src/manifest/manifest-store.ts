import { SnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { MANIFEST_KEY } from '../format/keys';
import { MAX_MANIFEST_BYTES } from '../format/limits';
import { unreadable } from '../format/manifest';
import type { ReliableStore } from '../stores/reliable-store';
import type { Requests } from '../stores/requests';
import type { ManifestStore } from '../stores/types';

export const MANIFEST_HEADERS = { contentType: 'application/json', cacheControl: 'no-cache, no-transform' };

/** `manifest.json` beside the objects, as a manifest store under the stall watchdog. */
export function manifestInObjects(objects: ReliableStore): ManifestStore {
  return {
    async read(known, { signal }) {
      const found = await objects.readSmallOnce(MANIFEST_KEY, {
        ifNoneMatch: known,
        signal,
        limit: MAX_MANIFEST_BYTES,
      });
      if (typeof found === 'string') return found;
      // Nothing else vouches for the manifest, and a writer would pass a flipped bit on as the truth.
      if (found.stamp?.sha256 !== undefined && found.stamp.sha256 !== sha256Hex(found.body)) {
        const { message, hint } = unreadable('it does not match its stamp');
        throw new SnapsetError('integrity', message, { hint, transient: true });
      }
      return { text: found.body.toString(), token: found.etag ?? sha256Hex(found.body) };
    },
    async swap(expected, text, options) {
      const condition = expected === undefined ? 'absent' : { etag: expected };
      const stamp = { sha256: sha256Hex(text) };
      const written = await objects.putOnce(MANIFEST_KEY, Buffer.from(text), {
        ...MANIFEST_HEADERS,
        ...options,
        condition,
        stamp,
      });
      return written === 'conflict' ? written : { token: written.etag };
    },
  };
}

/** Puts another manifest store under the stall watchdog. */
export function watched(store: ManifestStore, requests: Requests): ManifestStore {
  const remove = store.remove?.bind(store);
  return {
    remove: remove && ((options) => requests.send(options, (signal) => remove({ signal }))),
    read: (known, options) => requests.once(options, (signal) => store.read(known, { signal })),
    swap: (expected, text, options) => requests.once(options, (signal) => store.swap(expected, text, { signal })),
  };
}
