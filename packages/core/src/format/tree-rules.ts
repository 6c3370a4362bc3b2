import { quote } from '../errors';
import { yieldToEventLoop } from '../runtime/pace';
import { MAX_ENTRIES, MAX_LISTING_BYTES, MAX_VERSION_BYTES } from './limits';
import { comparePaths, parentOf, pathProblem, textProblem } from './paths';
import { findEntry } from './tree';

/** The part of an entry that is known before its bytes are read. */
export type Outline =
  | { kind: 'file'; path: string; size: number }
  | { kind: 'directory'; path: string }
  | { kind: 'symlink'; path: string; target: string };

export interface TreeProblem {
  kind: 'path' | 'link' | 'limit';
  message: string;
}

const NAMED_LINKS = 10;
/** Linux gives up at the same number. */
const MAX_LINK_HOPS = 40;
/** Names looked up for all links together: ample for a million links, and a bound on a hostile index's cost. */
const MAX_LINK_STEPS = 32_000_000;

export interface TreeRules {
  /** It is one part of a draft, whose links may point into the others. */
  isPart?: boolean;
}

/** The first rule that sorted `entries` break. A publisher and a consumer apply the same rules. */
export async function treeProblem(entries: Outline[], { isPart }: TreeRules = {}): Promise<TreeProblem | undefined> {
  const tooLarge = limitProblem(entries);
  if (tooLarge) return { kind: 'limit', message: tooLarge };
  const folders = new Set(['']);
  let previous = '';
  for (const { path, kind } of entries) {
    const problem = pathProblem(path) ?? placeProblem(path, previous, folders);
    if (problem) return { kind: 'path', message: `${quote(path)} ${problem}` };
    if (kind === 'directory') folders.add(path);
    previous = path;
    await yieldToEventLoop();
  }
  const cost = { steps: 0 };
  const named: string[] = [];
  let badLinks = 0;
  for (const entry of entries) {
    if (entry.kind !== 'symlink') continue;
    const found = resolvePath(entries, entry.path, cost);
    if (cost.steps > MAX_LINK_STEPS) return { kind: 'limit', message: 'its links take too many steps to follow' };
    const isBad = typeof found === 'string' && !(isPart && found === 'dangles');
    if (isBad && ++badLinks <= NAMED_LINKS) named.push(`${quote(entry.path)} -> ${quote(entry.target)} ${found}`);
    await yieldToEventLoop();
  }
  if (badLinks <= 1) return badLinks === 0 ? undefined : { kind: 'link', message: `the link ${named[0]}` };
  const more = badLinks > NAMED_LINKS ? `; and ${badLinks - NAMED_LINKS} more` : '';
  return { kind: 'link', message: `${badLinks} links are not usable: ${named.join('; ')}${more}` };
}

function limitProblem(entries: Outline[]): string | undefined {
  if (entries.length > MAX_ENTRIES) return `it has more than ${MAX_ENTRIES} entries`;
  let bytes = 0;
  let text = 0;
  for (const entry of entries) {
    if (entry.kind === 'file') bytes += entry.size;
    text += Buffer.byteLength(entry.path) + (entry.kind === 'symlink' ? Buffer.byteLength(entry.target) : 0);
  }
  if (bytes > MAX_VERSION_BYTES) return 'it is larger than 2 TiB';
  return text > MAX_LISTING_BYTES ? 'its paths take more than 256 MiB' : undefined;
}

function placeProblem(path: string, previous: string, folders: Set<string>): string | undefined {
  const order = comparePaths(previous, path);
  if (order === 0) return 'appears twice, or as both a file and a folder';
  if (order > 0) return 'is out of order';
  return folders.has(parentOf(path)) ? undefined : `needs ${quote(parentOf(path))} to be a folder`;
}

/**
 * Follows `path` as the kernel would, one name at a time, so that `..` after a link climbs from the link's target.
 * Returns what it names, or why it names nothing inside the tree.
 */
export function resolvePath<E extends Outline>(
  entries: E[],
  path: string,
  cost = { steps: 0 },
): { entry: E | undefined } | string {
  const pending = path.split('/').reverse();
  let here: E | undefined; // The root has no entry.
  let hops = 0;
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    cost.steps++;
    if (here?.kind === 'file') return 'dangles';
    if (name === '' || name === '.') continue;
    if (name === '..') {
      if (!here) return 'leaves the tree';
      here = findEntry(entries, parentOf(here.path));
      continue;
    }
    const next = findEntry(entries, here ? `${here.path}/${name}` : name);
    if (!next) return 'dangles';
    if (next.kind !== 'symlink') {
      here = next;
      continue;
    }
    const problem = textProblem(next.target);
    if (problem) return `has a target that ${problem}`;
    if (next.target.startsWith('/')) return 'leaves the tree';
    if (++hops > MAX_LINK_HOPS) return 'loops';
    pending.push(...next.target.split('/').reverse());
  }
  return { entry: here };
}
