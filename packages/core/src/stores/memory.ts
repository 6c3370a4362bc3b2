import { sha256Hex } from '../format/hash';
import { systemRuntime } from '../runtime/system';
import type { ListedObject, ObjectStore, Stamp } from './types';

interface Item {
  body: Buffer;
  etag: string;
  stamp?: Stamp;
  modifiedAt: number;
}

/**
 * A store in this process's memory, for tests.
 *
 * @example
 * const store = createMemoryStore();
 * await publish([{ path: 'a.txt', content: 'hello' }], store);
 */
export function createMemoryStore(): Required<Pick<ObjectStore, 'startUpload'>> & ObjectStore {
  const items = new Map<string, Item>();
  const write = (key: string, body: Buffer, stamp: Stamp | undefined): { etag: string } => {
    const etag = sha256Hex(body).slice(0, 32);
    items.set(key, { body, etag, stamp: { ...stamp }, modifiedAt: systemRuntime.now() });
    return { etag };
  };
  return {
    url: 'memory:',
    async get(key, { range, ifNoneMatch }) {
      const item = items.get(key);
      if (!item) return 'missing';
      if (item.etag === ifNoneMatch) return 'unchanged';
      const body = [Buffer.from(item.body.subarray(range?.start, range?.end))];
      return { body, offset: range?.start ?? 0, size: item.body.length, etag: item.etag, stamp: { ...item.stamp } };
    },
    async put(key, body, { condition, stamp }) {
      const required = condition === 'absent' ? undefined : condition?.etag;
      if (condition && items.get(key)?.etag !== required) return 'conflict';
      return write(key, Buffer.from(body), stamp);
    },
    async copy(from, to, { stamp }) {
      const item = items.get(from);
      if (!item) return 'missing';
      write(to, item.body, stamp);
      return 'copied';
    },
    async list(folder, { shallow }) {
      const found = new Map<string, ListedObject>();
      for (const [key, { body, modifiedAt, etag }] of items) {
        if (!key.startsWith(folder)) continue;
        const subfolder = shallow ? key.slice(0, key.indexOf('/', folder.length) + 1) : '';
        found.set(
          subfolder || key,
          subfolder ? { key: subfolder, size: 0 } : { key, size: body.length, modifiedAt, etag },
        );
      }
      return { objects: [...found.values()] };
    },
    async delete(keys) {
      for (const key of keys) items.delete(key);
    },
    async startUpload(key, { stamp }) {
      const parts: Buffer[] = [];
      return {
        async putPart({ number, body }) {
          parts[number - 1] = Buffer.from(body);
        },
        async complete() {
          write(key, Buffer.concat(parts), stamp);
        },
        async abort() {
          parts.length = 0;
        },
      };
    },
  };
}
