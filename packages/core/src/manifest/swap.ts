import { SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import { encodeManifest, type Manifest } from '../format/manifest';
import { backoff, sleep } from '../runtime/runtime';
import { unreachable } from '../stores/requests';
import type { Dataset, ManifestCopy } from './dataset';
import { fitManifest } from './retention';

const REMEMBERED_WRITES = 128;
/** Every lost round is someone else's progress, so this bounds the number of rivals, not a wait. */
const MAX_ROUNDS = 500;

/** Pure, and run again after each conflict. Returning undefined writes nothing. */
export type Change = (manifest: Manifest, now: number) => Manifest | undefined;

export interface SwapOptions {
  signal?: AbortSignal;
  /** Where to start if there is no manifest yet. */
  initial?: Manifest;
  /** The change moves no channel and may be applied twice, so doubt about it is an ordinary failure. */
  repeatable?: boolean;
}

type Base = { manifest: Manifest; token?: string };
type Outcome = 'landed' | 'lost' | { unknown: SnapsetError };

/** The one loop through which the manifest changes. Returns the manifest that this change produced. */
export async function swapManifest(dataset: Dataset, change: Change, options: SwapOptions = {}): Promise<Manifest> {
  const { runtime } = dataset;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const base: Base | undefined =
      (await readForWriting(dataset, options.signal)) ?? (options.initial && { manifest: options.initial });
    if (!base) throw dataset.notFound();
    const changed = change(base.manifest, runtime.now());
    if (!changed) return base.manifest;
    dataset.assertMayWrite();
    const writes = [...base.manifest.writes, runtime.token()].slice(-REMEMBERED_WRITES);
    const next = fitManifest({ ...changed, revision: base.manifest.revision + 1, writes });

    // Once a swap that matters is sent, Ctrl-C waits for it: the caller is owed the outcome.
    const outcome = await settle(dataset, base, next, options.repeatable ? options.signal : undefined);
    if (outcome === 'landed') return next;
    if (outcome !== 'lost') {
      dataset.lastWritten = undefined;
      if (options.repeatable) throw outcome.unknown;
      throw new SnapsetError(
        'outcome_unknown',
        `The change may or may not have been committed: ${outcome.unknown.message}`,
        {
          hint: 'Nothing was deleted. Run `snapset log` once the store answers; publishing again is safe.',
          cause: outcome.unknown,
        },
      );
    }
    await sleep(runtime, backoff(runtime, round, 10, 1000), options.signal);
  }
  throw new SnapsetError('conflict', `Other writers kept changing ${dataset.url}`, { hint: 'Try again.' });
}

/** Never older than this handle's own last write. */
export async function readForWriting(dataset: Dataset, signal?: AbortSignal): Promise<ManifestCopy | undefined> {
  const read = await dataset.read(signal);
  const own = dataset.lastWritten;
  if (!own || !read) return read ?? own;
  return own.manifest.dataset === read.manifest.dataset && own.manifest.revision > read.manifest.revision ? own : read;
}

/**
 * Sends one write until its fate is known. A conflict may be with our own earlier attempt, and an attempt that timed
 * out may land later, so only the manifest can tell: each revision records the id of the write that made it.
 * Sending the same bytes under the same condition again is harmless, since at most one copy can land.
 */
async function settle(dataset: Dataset, base: Base, next: Manifest, signal?: AbortSignal): Promise<Outcome> {
  const text = encodeManifest(next);
  let doubt: SnapsetError | undefined;
  for (let attempt = 1; attempt <= dataset.requests.policy.attempts; attempt++) {
    if (attempt > 1) await dataset.requests.pause(attempt - 1, signal);
    const reply = await dataset.home.swap(base.token, text, { signal }).catch(toSnapsetError);
    if (reply !== 'conflict' && 'token' in reply) {
      dataset.lastWritten = { manifest: next, token: reply.token };
      return 'landed';
    }
    throwIfAborted(signal);
    const refusal = reply !== 'conflict' && !reply.transient && !doubt ? reply : undefined;
    doubt =
      reply === 'conflict'
        ? (doubt ?? unreachable(dataset.url, 'it refuses the swap but shows no other write'))
        : reply;

    const seen = await dataset.read(signal).catch(toSnapsetError);
    const verdict = seen && 'manifest' in seen ? judge(base, next, seen) : 'undecided';
    if (verdict === 'landed') return verdict;
    if (refusal) throw refusal;
    if (verdict === 'lost') return verdict;
    if (verdict === 'forgotten') return { unknown: unreachable(dataset.url, 'too many writes have followed it') };
    if (seen && !('manifest' in seen)) return { unknown: seen };
  }
  return { unknown: doubt as SnapsetError };
}

function judge(base: Base, next: Manifest, seen: ManifestCopy): 'landed' | 'lost' | 'undecided' | 'forgotten' {
  const { writes, revision, dataset } = seen.manifest;
  if (writes.includes(next.writes.at(-1) as string)) return 'landed';
  if (dataset !== next.dataset) return 'lost';
  if (revision >= next.revision) return revision - writes.length < next.revision ? 'lost' : 'forgotten';
  // The same revision under another token was edited by hand.
  return revision === base.manifest.revision && seen.token !== base.token ? 'lost' : 'undecided';
}
