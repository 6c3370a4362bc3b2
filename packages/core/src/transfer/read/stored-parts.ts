import { hasCode, quote, SnapsetError } from '../../errors';
import { decodePart, MAX_PART_BYTES, nameOfPart, PARTS_FOLDER, type Part } from '../../format/part';
import { comparePaths } from '../../format/paths';
import type { ReliableStore } from '../../stores/reliable-store';

export interface ListedPart {
  name: string;
  key: string;
  size: number;
}

/** Lists a draft's parts, sorted by name. */
export async function listParts(store: ReliableStore, prefix: string, signal?: AbortSignal): Promise<ListedPart[]> {
  const listed = await store.list(`${prefix}/${PARTS_FOLDER}`, { signal });
  const parts = listed.flatMap(({ key, size }) => {
    const name = nameOfPart(key.slice(prefix.length + 1));
    return name === undefined ? [] : [{ name, key, size }];
  });
  return parts.sort((a, b) => comparePaths(a.name, b.name));
}

export async function readPart(
  store: ReliableStore,
  { name, key, size }: ListedPart,
  signal?: AbortSignal,
): Promise<Part> {
  if (size === 0 || size > MAX_PART_BYTES) throw damagedPart(name, `Its index has ${size} bytes`);
  try {
    return await decodePart(await store.read(key, 0, Buffer.allocUnsafe(size), { size, signal }), signal);
  } catch (error) {
    throw hasCode(error, 'integrity') ? damagedPart(name, error.message, error) : error;
  }
}

export function damagedPart(name: string, problem: string, cause?: unknown): SnapsetError {
  return new SnapsetError('integrity', `The part ${quote(name)} is damaged. ${problem}`, {
    hint: 'Add it again under another name, and commit with --omit for this one; or abort the draft.',
    cause,
  });
}
