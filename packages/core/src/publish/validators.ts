import { hasCode, messageOf, SnapsetError, throwIfAborted } from '../errors';
import { diffTrees, type TreeDiff } from '../format/diff';
import { type Entry, publicEntry, totalsOf } from '../format/tree';
import { failIfCollected } from '../manifest/collected';
import type { Dataset } from '../manifest/dataset';
import { abortable } from '../runtime/concurrency';
import { fileAt } from '../transfer/read/file-at';
import { gather, readFileBytes } from '../transfer/read/read-chunks';
import type { StoredVersion } from '../transfer/read/stored-version';

/** A version in the store, as a validator sees it. */
export interface VersionView {
  version: string;
  /** The URL of its prefix. */
  url: string;
  files: number;
  bytes: number;
  entries: Entry[];
  /** Reads one file back from the store, verified. */
  readFile(path: string): Promise<Buffer>;
}

export interface ValidationContext {
  channel: string;
  candidate: VersionView;
  /** Undefined at the channel's first publish. */
  current: VersionView | undefined;
  diff: TreeDiff;
  signal: AbortSignal | undefined;
}

/** Throw, or return false, to stop the publish. It runs again if another publisher moves the channel meanwhile. */
export type Validator = (context: ValidationContext) => unknown;

export function rejected(reason: string, hint: string, cause?: unknown): SnapsetError {
  return new SnapsetError('rejected', `The version was rejected: ${reason}`, {
    hint: `No channel moved. ${hint}`,
    cause,
  });
}

type Totals = { files: number; bytes: number };

export function assertSizeIsPlausible(
  candidate: Totals,
  current: Totals | undefined,
  { maxShrink, maxGrowth }: { maxShrink?: number; maxGrowth?: number },
): void {
  if (!current) return;
  const percent = (share: number): string => `${Math.round(share * 1000) / 10}%`;
  for (const measure of ['files', 'bytes'] as const) {
    const growth = (candidate[measure] - current[measure]) / current[measure];
    const [flag, limit, word] = growth < 0 ? ['--max-shrink', maxShrink, 'fewer'] : ['--max-growth', maxGrowth, 'more'];
    if (limit === undefined || !(Math.abs(growth) > limit)) continue;
    const change = Number.isFinite(growth) ? `, ${percent(Math.abs(growth))} ${word}` : '';
    throw rejected(
      `it has ${candidate[measure]} ${measure} where the current one has ${current[measure]}${change}`,
      `Check the job, or allow more than ${flag} ${percent(limit)}.`,
    );
  }
}

export async function runValidators(
  dataset: Dataset,
  { validate, channel, signal }: { validate: Validator[]; channel: string; signal?: AbortSignal },
  candidate: StoredVersion,
  current: StoredVersion | undefined,
): Promise<void> {
  const viewOf = (stored: StoredVersion): VersionView => ({
    version: stored.index.id,
    url: `${dataset.url}/${stored.prefix}`,
    ...totalsOf(stored.index.entries),
    entries: stored.index.entries.map(publicEntry),
    readFile: (path) =>
      failIfCollected(dataset, stored, signal, () =>
        gather(readFileBytes(dataset, stored, fileAt(stored.index, path), { signal })),
      ),
  });
  const diff = diffTrees(current?.index.entries ?? [], candidate.index.entries);
  const context = { channel, candidate: viewOf(candidate), current: current && viewOf(current), diff, signal };
  for (const validator of validate) {
    try {
      if ((await abortable(validator(context), signal)) === false) throw new Error('a validator returned false');
    } catch (cause) {
      throwIfAborted(signal);
      if (hasCode(cause, 'unreachable', 'access_denied')) throw cause;
      throw rejected(messageOf(cause), 'Fix the source and publish again.', cause);
    }
  }
}
