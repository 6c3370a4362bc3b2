import { hasCode, SnapsetError, throwIfAborted, toSnapsetError, unreachable } from '../errors';
import { renumbered } from '../format/history';
import { channelOf, formatNeededBy, type Manifest } from '../format/manifest';
import { homeOf } from '../format/mirror';
import { pause, RETRY_LIMITS, retryAfterMsOf } from '../runtime/retries';
import { backoff, sleep } from '../runtime/runtime';
import { wasThrottled } from '../stores/throttling';
import { assertAcceptsChanges } from './copies';
import type { Dataset, ManifestCopy } from './dataset';
import { notSaved, saveHistory } from './history';
import { nothingPublished } from './lookup';
import { usersOf } from './reports';
import type { IsUsed } from './retention';
import { limitFor, makeRoom, sizeOf } from './room';
import { assertIsNoTag } from './tags';

const REMEMBERED_WRITES = 128;

/**
 * Pure, and run again after each conflict. To write nothing it returns undefined, or text that says why not. What it
 * adds to `warnings` reaches the caller only if this run lands, or finds nothing to do.
 */
export type Change<Returned> = (manifest: Manifest, now: number, warnings: string[]) => Returned;

export interface SwapOptions {
  signal?: AbortSignal;
  /** Where to start if there is no manifest yet. */
  initial?: Manifest;
  /** The change moves no channel and may be applied twice, so doubt about it is an ordinary failure. */
  repeatable?: boolean;
  /** The caller has just read the manifest. If that is old, the swap tells; a refusal was true a moment ago. */
  followsRead?: boolean;
  /** The change is one of the few that a mirror, or a dataset that is being deleted, accepts. */
  evenIfReadOnly?: boolean;
  /** Bytes to leave free in the manifest, for a change that will follow. */
  room?: number;
  /** Receives the change's warnings, and those on what had to go from a full manifest. */
  warnings?: string[];
}

type Base = { manifest: Manifest; token?: string };
type SwapOutcome = 'landed' | 'lost' | { throttled: SnapsetError } | { unknown: SnapsetError };

/** The one loop through which the manifest changes. Returns the manifest that this change produced. */
export async function swapManifest<Returned extends Manifest | string | undefined>(
  dataset: Dataset,
  change: Change<Returned>,
  options: SwapOptions = {},
): Promise<Manifest | Extract<Returned, string>> {
  const { runtime } = dataset;
  const throttledByToken = new Map<string | undefined, number>();
  for (let round = 1; round <= RETRY_LIMITS.swapRounds; round++) {
    const reading =
      round === 1 && options.followsRead
        ? dataset.readUnlessJustRead(options.signal)
        : dataset.readForWriting(options.signal);
    const base: Base | undefined = (await reading) ?? (options.initial && { manifest: options.initial });
    if (!base) throw nothingPublished(dataset.url);
    if (!options.evenIfReadOnly) assertAcceptsChanges(dataset.url, base.manifest);
    const warnings: string[] = [];
    const changed: Manifest | string | undefined = change(base.manifest, runtime.now(), warnings);
    if (changed === undefined) {
      options.warnings?.push(...warnings);
      return base.manifest;
    }
    if (typeof changed === 'string') return changed as Extract<Returned, string>;
    dataset.assertMayWrite();
    for (const name of Object.keys(changed.channels))
      if (!channelOf(base.manifest, name)) await assertIsNoTag(dataset.objects, base.manifest, name, options.signal);
    const writes = [...base.manifest.writes, runtime.token()].slice(-REMEMBERED_WRITES);
    const revision = Math.max(base.manifest.revision + 1, changed.revision);
    let next: Manifest = { ...changed, format: formatNeededBy(changed), revision, writes, home: homeOf(dataset.url) };
    const limit = limitFor(base.manifest, next) - (options.room ?? 0);
    if (sizeOf(next) > limit) {
      const smaller = makeRoom(next, runtime.now(), limit, await usage(dataset, next, options.signal));
      warnings.push(...smaller.warnings);
      next = smaller.manifest;
    }

    // Once a swap that matters is sent, Ctrl-C waits for it: the caller is owed the outcome.
    const outcome = await settle(dataset, base, next, options.repeatable ? options.signal : undefined);
    if (outcome === 'landed') {
      if (next.log.at(-1)?.number !== base.manifest.log.at(-1)?.number)
        warnings.push(...(await keepHistory(dataset, next, options.signal)));
      options.warnings?.push(...warnings);
      return next;
    }
    if (outcome !== 'lost' && 'throttled' in outcome) {
      const times = (throttledByToken.get(base.token) ?? 0) + 1;
      if (times >= RETRY_LIMITS.throttledSwaps) throw outcome.throttled;
      throttledByToken.set(base.token, times);
      await sleep(runtime, retryAfterMsOf(outcome.throttled), options.signal);
    } else if (outcome !== 'lost') {
      dataset.forgetLastWrite();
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

/** Returns warnings, and never rejects, since the change has been made. */
async function keepHistory(dataset: Dataset, manifest: Manifest, signal?: AbortSignal): Promise<string[]> {
  const { warnings, clash } = await saveHistory(dataset.objects, manifest, signal);
  if (!clash) return warnings;
  const renumber = (found: Manifest): Manifest | undefined => renumbered(found, clash.first, clash.lastStored);
  await swapManifest(dataset, renumber, { signal, repeatable: true, warnings }).catch((error) =>
    warnings.push(notSaved(error)),
  );
  return warnings;
}

/** Whoever may not read the reports has to take every version for used. */
async function usage({ reports, runtime }: Dataset, manifest: Manifest, signal?: AbortSignal): Promise<IsUsed> {
  try {
    const now = runtime.now();
    const users = usersOf(await reports.readLive(manifest, now, signal), now);
    return (id) => users.has(id);
  } catch (error) {
    if (hasCode(error, 'access_denied', 'unsupported')) return () => true;
    throw error;
  }
}

/**
 * Sends one write until its fate is known. A conflict may be with our own earlier attempt, and an attempt that timed
 * out may land later, so only the manifest can tell: each revision records the id of the write that made it.
 * Sending the same bytes under the same condition again is harmless, since at most one copy can land.
 */
async function settle(dataset: Dataset, base: Base, next: Manifest, signal?: AbortSignal): Promise<SwapOutcome> {
  let doubt: SnapsetError | undefined;
  let isDeleted = base.token !== undefined;
  for (let attempt = 1; attempt <= dataset.attempts; attempt++) {
    if (attempt > 1) await pause(dataset.runtime, attempt - 1, signal, doubt);
    const reply = await dataset.swapOnce(base.token, next, signal).catch(toSnapsetError);
    if (reply === 'landed') return reply;
    throwIfAborted(signal);
    const refusal = reply !== 'conflict' && !reply.transient && !doubt ? reply : undefined;
    const throttled = reply !== 'conflict' && wasThrottled(reply) && !doubt ? reply : undefined;
    doubt =
      reply === 'conflict'
        ? (doubt ?? unreachable(dataset.url, 'it refuses the swap but shows no other write'))
        : reply;

    const seen = await dataset.read(signal).catch(toSnapsetError);
    const verdict = seen && 'manifest' in seen ? judge(base, next, seen) : 'undecided';
    if (verdict === 'landed') return verdict;
    if (refusal) throw refusal;
    if (throttled) return { throttled };
    if (verdict === 'lost') return verdict;
    if (verdict === 'forgotten') return { unknown: unreachable(dataset.url, 'too many writes have followed it') };
    if (seen && !('manifest' in seen)) return { unknown: seen };
    isDeleted &&= reply === 'conflict' && seen === undefined;
  }
  if (isDeleted) {
    dataset.forgetLastWrite();
    throw new SnapsetError('not_found', `${dataset.url} has just been deleted`, { hint: 'Nothing was changed.' });
  }
  return { unknown: doubt as SnapsetError };
}

function judge(base: Base, next: Manifest, seen: ManifestCopy): 'landed' | 'lost' | 'undecided' | 'forgotten' {
  const { writes, revision, dataset } = seen.manifest;
  if (writes.includes(next.writes.at(-1) as string)) return 'landed';
  if (dataset !== next.dataset) return 'lost';
  // A take-over skips revisions, but the write that followed the base still shows that ours did not land.
  if (revision > base.manifest.revision && writes.includes(base.manifest.writes.at(-1) as string)) return 'lost';
  if (revision >= next.revision) return revision - writes.length < next.revision ? 'lost' : 'forgotten';
  // The same revision under another token was edited by hand.
  return revision === base.manifest.revision && seen.token !== base.token ? 'lost' : 'undecided';
}
