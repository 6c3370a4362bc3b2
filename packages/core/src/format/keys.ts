export const MANIFEST_KEY = 'manifest.json';
export const VERSIONS_FOLDER = 'versions/';
export const CONSUMERS_FOLDER = 'consumers/';
/** It is among the workers' reports, so that the same permission covers both. */
export const MIRRORS_FOLDER = 'consumers/mirrors/';
export const TAGS_FOLDER = 'tags/';
export const HISTORY_FOLDER = 'history/';

export const SHA256_PATTERN = /^[0-9a-f]{64}$/;
export const PREFIX_PATTERN = /^versions\/[0-9a-f]{64}-[0-9a-f]{16}$/;

/** No tree has this id. A store probe writes under it, so that the collector removes what a killed probe leaves. */
export const PROBE_ID = '0'.repeat(64);

export const INDEX_NAME = 'index';

export function prefixFor(id: string, nonce: string): string {
  return `${VERSIONS_FOLDER}${id}-${nonce}`;
}

/** A tag has its own copies of prefixes, in a folder. This gives that folder, which is empty for any other prefix. */
export function folderOfPrefix(prefix: string): string {
  return prefix.slice(0, prefix.lastIndexOf(VERSIONS_FOLDER));
}

export function idOfPrefix(prefix: string): string {
  const start = prefix.lastIndexOf(VERSIONS_FOLDER) + VERSIONS_FOLDER.length;
  return prefix.slice(start, start + 64);
}

export function packName(sha256: string): string {
  return `packs/${sha256}`;
}

export function fileObjectName(path: string): string {
  return `files/${path}`;
}

/** Whether a name inside a prefix is one that a publisher writes, or a folder that a store keeps for one. */
export function isOwnName(name: string): boolean {
  return name === INDEX_NAME || name.startsWith('files/') || /^packs\/([0-9a-f]{64})?$/.test(name);
}

export function shortId(id: string): string {
  return id.slice(0, 12);
}

/** Any text as one name of a key: all but letters, digits, `-`, `_` and inner dots is escaped. */
export function escapeName(text: string): string {
  return text.replace(/^\.|[^\w.-]/gu, (char) => Buffer.from(char).toString('hex').replace(/../g, '%$&'));
}

/** The reverse of `escapeName`. It returns undefined for a name that `escapeName` never gives. */
export function unescapeName(name: string): string | undefined {
  try {
    return decodeURIComponent(name);
  } catch {
    return undefined;
  }
}
