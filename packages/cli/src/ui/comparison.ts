import { type Dataset, diff, type Entry, type Manifest } from '@snapset/core';
import type { Address, Change, Comparison } from './api';
import { pageOf } from './paging';
import { folded } from './search';

export interface Compared {
  from?: string;
  to: string;
  /** Sorted by path. */
  changes: Change[];
}

/** What a channel served before this version, which is what `diff` compares with. It passes over one that was rolled back. */
export function servedBefore({ channels }: Manifest, idStart: string): string | undefined {
  const { latest, ...others } = channels;
  for (const channel of [latest, ...Object.values(others)]) {
    const served = channel ? [...channel.history, channel.release.version] : [];
    const at = served.findLastIndex((id) => id.startsWith(idStart));
    if (at >= 0) return served.slice(0, at).findLast((id) => id !== served[at]);
  }
  return undefined;
}

/** With no `from`, it compares with the version that was published before. */
export async function compare(
  dataset: Dataset,
  pair: { from?: string; to: string },
  signal: AbortSignal,
): Promise<Compared> {
  const { from, to, added, changed, removed } = await diff(dataset, { ...pair, signal });
  const bytesOf = (entry: Entry | undefined): number | undefined => (entry?.kind === 'file' ? entry.size : undefined);
  const change = (is: Change['is'], { path, kind }: Entry, before?: Entry, after?: Entry): Change => ({
    is,
    path: kind === 'directory' ? `${path}/` : path,
    bytesBefore: bytesOf(before),
    bytesAfter: bytesOf(after),
  });
  const changes = [
    ...added.map((entry) => change('added', entry, undefined, entry)),
    ...changed.map(({ before, after }) => change('changed', after, before, after)),
    ...removed.map((entry) => change('removed', entry, entry)),
  ];
  return { from, to, changes: changes.sort((a, b) => (a.path < b.path ? -1 : 1)) };
}

export function changesFor({ changes }: Compared, address: Address): NonNullable<Comparison['value']> {
  const counts = { added: 0, changed: 0, removed: 0 };
  for (const { is } of changes) counts[is]++;
  const text = folded(address.path ?? '');
  const matching = changes.filter(
    ({ is, path }) => (!address.kind || is === address.kind) && (text === '' || folded(path).includes(text)),
  );
  return { counts, changes: pageOf(matching, address, 'changes') };
}
