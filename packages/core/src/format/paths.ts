import { MAX_NAME_BYTES, MAX_PATH_BYTES } from './limits';

/** Why `path` cannot name an entry, or undefined if it can. */
export function pathProblem(path: string): string | undefined {
  const problem = textProblem(path);
  if (problem) return problem;
  if (path.startsWith('/')) return 'is absolute';
  for (const name of path.split('/')) {
    if (name === '' || name === '.' || name === '..') return 'has an empty, "." or ".." part';
    if (name.length * 3 > MAX_NAME_BYTES && Buffer.byteLength(name) > MAX_NAME_BYTES) {
      return `has a name longer than ${MAX_NAME_BYTES} bytes`;
    }
  }
  return undefined;
}

/** What paths and link targets must both satisfy. */
export function textProblem(text: string): string | undefined {
  if (text === '') return 'is empty';
  if (text.includes('\0')) return 'contains a NUL character';
  if (!text.isWellFormed()) return 'is not valid Unicode';
  if (Buffer.byteLength(text) > MAX_PATH_BYTES) return `is longer than ${MAX_PATH_BYTES} bytes`;
  if (process.platform === 'win32' && /[\\:]/.test(text)) return 'contains a separator of Windows';
  return undefined;
}

/** Orders by UTF-8 bytes. JavaScript's own order differs: it puts astral characters before U+E000 to U+FFFF. */
export function comparePaths(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const left = a.charCodeAt(at);
    const right = b.charCodeAt(at);
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

function rank(codeUnit: number): number {
  return codeUnit >= 0xd800 && codeUnit <= 0xdfff ? codeUnit + 0x10000 : codeUnit;
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return comparePaths(a.path, b.path);
}

/** The folder that holds `path`; the root is the empty string. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** Adds every folder above `path` to `folders`. */
export function addAncestors(folders: Set<string>, path: string): void {
  for (let folder = parentOf(path); folder !== '' && !folders.has(folder); folder = parentOf(folder)) {
    folders.add(folder);
  }
}
