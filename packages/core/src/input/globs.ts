import picomatch from 'picomatch';
import { invalidInput, quote } from '../errors';
import { addAncestors, parentOf } from '../format/paths';

export type PathTest = (path: string) => boolean;

/**
 * Matches a path if it, or a folder above it, fits a pattern. As in .gitignore, a pattern with no slash fits at any
 * depth, unless `anchored`.
 */
export function globTest(patterns: string[], { anchored = false } = {}): PathTest {
  const tests = patterns.map((pattern) => compile(pattern, anchored));
  return (path) => {
    for (let at = path; at !== '' && tests.length > 0; at = parentOf(at)) {
      if (tests.some((test) => test(at))) return true;
    }
    return false;
  };
}

function compile(pattern: string, anchored: boolean): PathTest {
  const trimmed = pattern.replace(/\/+$/, '');
  const glob = trimmed.replace(/^(\.?\/)+/, '');
  if (glob === '')
    throw invalidInput(`The pattern ${quote(pattern)} is empty`, 'Give a path or a glob such as "*.json".');
  const anyDepth = !anchored && !trimmed.includes('/');
  const fits = picomatch(glob, { dot: true, nonegate: true, windows: false });
  return (path) => {
    const text = anyDepth ? path.slice(path.lastIndexOf('/') + 1) : path;
    // The literal comparison is for names such as `part[1].csv`.
    return text === glob || fits(text);
  };
}

/** The entries that pass `wanted`, with the folders that hold them. */
export function selectEntries<E extends { path: string }>(entries: E[], wanted: (entry: E) => boolean): E[] {
  const kept = new Set<string>();
  for (const entry of entries) {
    if (!wanted(entry)) continue;
    kept.add(entry.path);
    addAncestors(kept, entry.path);
  }
  return entries.filter((entry) => kept.has(entry.path));
}
