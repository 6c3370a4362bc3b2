import { hasCode, someOf } from '../errors';
import { TAGS_FOLDER } from '../format/keys';
import type { Tag } from '../format/tag';
import { sumOf } from '../format/tree';
import { callbackOption, callOptions, parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { isTagName, listTagObjects, readTag, tagNamesIn } from '../manifest/tags';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';

export interface TagInfo {
  name: string;
  /** The version's id. */
  version: string;
  /** When the tag was made, by whom, and why. */
  at: string;
  by: string;
  message?: string;
  /** The fingerprint of the key that signed the tag. */
  signedBy?: string;
  files: number;
  bytes: number;
  /** These describe the version, as it was published. */
  published: { at: string; by: string; message?: string; labels: Record<string, string> };
}

export interface TagsOptions {
  signal?: AbortSignal;
  /** Hears of each tag whose record is damaged, or that is only partly there. The list goes on without it. */
  onWarning?: (message: string) => void;
}

export function tagInfo({ name, version, at, by, message, signature }: Tag): TagInfo {
  const { id, files, bytes, labels = {} } = version;
  const published = { at: version.createdAt, by: version.by, message: version.message, labels };
  return { name, version: id, at, by, message, signedBy: signature?.key, files, bytes, published };
}

/** The names that may have a tag. It lists no object of any copy. */
async function listTagNames(store: ReliableStore, signal?: AbortSignal): Promise<string[]> {
  const folders = (await store.list(TAGS_FOLDER, { shallow: true, signal })).filter(({ key }) => key.endsWith('/'));
  return folders.map(({ key }) => key.slice(TAGS_FOLDER.length, -1)).filter(isTagName);
}

/** Newest first. */
export async function tags(dataset: Dataset, options: TagsOptions = {}): Promise<TagInfo[]> {
  const { signal, onWarning } = parseOptions(
    { signal: callOptions.signal, onWarning: callbackOption<(message: string) => void>().optional() },
    options,
  );
  await dataset.manifest(signal);
  const found: TagInfo[] = [];
  await forEachParallel(
    await listTagNames(dataset.objects, signal),
    { concurrency: 64, signal },
    async (name, signal) => {
      try {
        const tag = await readTag(dataset.objects, name, signal);
        if (tag) found.push(tagInfo(tag));
        else if ((await listTagObjects(dataset.objects, name, signal)).length > 0) onWarning?.(leftOverWarning([name]));
      } catch (error) {
        if (!hasCode(error, 'integrity')) throw error;
        onWarning?.(`${error.message}. ${error.hint}`);
      }
    },
  );
  return found.sort((a, b) => b.at.localeCompare(a.at) || a.name.localeCompare(b.name));
}

/** How many tags there are, and what they and any unfinished copies take in the store. */
export async function tagTotals(
  store: ReliableStore,
  signal?: AbortSignal,
): Promise<{ count: number; storedBytes: number; warnings: string[] }> {
  const objects = await listTagObjects(store, undefined, signal);
  const names = new Set(tagNamesIn(objects));
  const unfinished = [...new Set(objects.map(({ name }) => name))].filter((name) => !names.has(name));
  return {
    count: names.size,
    storedBytes: sumOf(objects, ({ size }) => size),
    warnings: unfinished.length > 0 ? [leftOverWarning(unfinished)] : [],
  };
}

function leftOverWarning(names: string[]): string {
  return `These tags are only partly made or removed: ${someOf(names)}. If no command is at work on them, \`snapset untag\` frees their space`;
}
