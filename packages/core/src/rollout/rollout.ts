import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { KIB } from '../format/limits';
import { channelOf, type Manifest } from '../format/manifest';
import { type Rollout, runningRollout } from '../format/rollout';
import { untrusted } from '../format/signature';
import { publicFailures, type RolloutFailure } from '../inspect/rollouts';
import { type Act, assertCanMove, needsSigning } from '../manifest/channels';
import { commandHint } from '../manifest/command-hint';
import type { Dataset } from '../manifest/dataset';
import { isScheduled, requireChannel, resolveVersion } from '../manifest/lookup';
import { beginRollout, type Terms } from '../manifest/rollouts';
import { fullnessWarnings } from '../manifest/room';
import { leftPinnedWarnings, sideEffectsOf } from '../manifest/side-effects';
import { mayReleaseWaiting, waitingNotSigned } from '../manifest/signing';
import { swapManifest } from '../manifest/swap';
import { groupByWorker } from '../manifest/wave-members';
import { assertVouchedFor } from '../manifest/wave-release';
import { stateOfRollout } from '../manifest/withdrawals';
import { resolveTags } from '../release/tag-references';
import { Controller } from './controller';
import { DEFAULT_TERMS, parseRolloutOptions, type RolloutOptions, type RolloutSettings, termsOf } from './options';
import { firstOpening, type LiveWorker, sizesOf } from './waves';

/** For the names of the workers that fail, so that the rollback still fits. */
const ROOM_BYTES = 6 * KIB;

export interface RolloutResult {
  channel: string;
  version: string;
  /** The channel's version before. */
  previous?: string;
  /** False if the channel had this version already. */
  changed: boolean;
  /** How many workers were seen to run it. */
  workers: number;
  /** The first ten of those that `maxFailures` allowed. */
  failures: RolloutFailure[];
  /** The first few of those that `maxLost` allowed, if any. */
  lost?: RolloutFailure[];
  /** A version that was published meanwhile, and has gone live since. */
  released?: string;
  warnings: string[];
}

export async function rollout(
  dataset: Dataset,
  reference: string,
  options: RolloutOptions = {},
): Promise<RolloutResult> {
  const settings = parseRolloutOptions(options);
  const act = { channel: settings.to, by: settings.by, message: settings.message, key: settings.sign };
  const warnings: string[] = [];
  const read = await dataset.manifest(settings.signal);
  const { version } = await resolveTags(dataset, read, { ...settings, ...act, version: reference }, warnings);
  const first = read.tags ? await dataset.manifest(settings.signal) : read;
  const { id } = resolveVersion(first, version, dataset.runtime.now());
  const { ours, start, live } = await beginOrJoin(dataset, first, { id, act, settings }, warnings);
  const result = { channel: act.channel, version: id };
  if (!ours) return { ...result, changed: false, workers: 0, failures: [], warnings };

  const terms = termsOf(settings, termsIn(ours), live.length);
  const { manifest, workers } = await new Controller(dataset, start, ours, { ...settings, act, terms, warnings }).run();
  const { release, rollout: last } = requireChannel(manifest, act.channel);
  const { salt } = ours.release.wave;
  const ended = last?.release.wave.salt === salt ? last : undefined;
  if (stateOfRollout(manifest, act.channel, salt) !== 'completed')
    throw notCompleted(manifest, act.channel, id, ended, warnings);
  if (ended && !mayReleaseWaiting(manifest, act)) {
    const { message, hint } = waitingNotSigned(manifest, act);
    warnings.push(`${message}, and the channel is pinned. ${hint}`);
  }
  const failures = ended?.failures ?? [];
  const lost = publicFailures(failures.filter(({ isLost }) => isLost));
  return {
    ...result,
    previous: ours.stable.version,
    changed: true,
    workers,
    failures: publicFailures(failures.filter(({ isLost }) => !isLost)),
    lost: lost.length > 0 ? lost : undefined,
    released: release.version === id ? undefined : release.version,
    warnings: [...warnings, ...fullnessWarnings(manifest)],
  };
}

interface Wish {
  id: string;
  act: Act;
  settings: RolloutSettings;
}

/** Finds no rollout if the channel has the version already. */
async function beginOrJoin(
  dataset: Dataset,
  first: Manifest,
  wish: Wish,
  warnings: string[],
): Promise<{ ours: Rollout | undefined; start: Manifest; live: LiveWorker[] }> {
  const { id, act, settings } = wish;
  const { signal } = settings;
  const { runtime } = dataset;
  const last = requireChannel(first, act.channel).rollout;
  const earlierSalt = last?.end && last.release.wave.salt;
  let found = whatStands(first, runtime.now(), wish, earlierSalt);
  const live = found === 'free' || settings.maxLost ? await liveWorkers(dataset, first, act.channel, signal) : [];
  if (found !== 'free') return { ours: found, start: first, live };

  const terms = termsOf(settings, DEFAULT_TERMS, live.length);
  const opening = firstOpening(act.channel, runtime.token(), terms.waves, live);
  const begin = (manifest: Manifest, now: number, sideEffects: string[]): Manifest | undefined => {
    found = whatStands(manifest, now, wish, earlierSalt);
    if (found !== 'free') return undefined;
    const next = beginRollout(manifest, now, act, { version: resolveVersion(manifest, id, now), terms, opening });
    sideEffects.push(...sideEffectsOf(manifest, next, now, { ...act, version: id }));
    return next;
  };
  const start = await swapManifest(dataset, begin, { signal, warnings, room: ROOM_BYTES });
  return { ours: found === 'free' ? requireChannel(start, act.channel).rollout : found, start, live };
}

async function liveWorkers(
  { reports, runtime }: Dataset,
  manifest: Manifest,
  channel: string,
  signal?: AbortSignal,
): Promise<LiveWorker[]> {
  // The time is taken before the reading, which is slow for a large fleet.
  const live = await reports.readLive(manifest, runtime.now(), signal);
  const workers = groupByWorker(live.filter((report) => report.channel === channel));
  return workers.map((each) => ({ reports: each, isMember: false, needsReplacing: false }));
}

/**
 * The rollout to join, or `free` if one can begin. One that a rival began after `earlierSalt` is joined even if it is
 * over already: a version that has just failed must not be tried on another worker.
 */
function whatStands(manifest: Manifest, now: number, wish: Wish, earlierSalt?: string): Rollout | 'free' | undefined {
  const { id, act, settings } = wish;
  const channel = requireChannel(manifest, act.channel);
  const { rollout, release, pinned } = channel;
  const name = `The channel ${quote(act.channel)}`;
  const isOurs = rollout?.release.version === id && rollout.release.wave.salt !== earlierSalt;
  const waves = rollout && sizesOf(rollout).join(',');
  if (rollout && !rollout.end && (!isOurs || (settings.waves?.join(',') ?? waves) !== waves)) {
    const running = shortId(rollout.release.version);
    throw new SnapsetError('conflict', `${name} is rolling out ${running} already, in waves of ${waves}`, {
      hint: `Nothing was changed. Resume that with \`snapset rollout\` and ${running}, or end it with ${commandHint('rollback', act)}.`,
    });
  }
  if (!isOurs && isScheduled(release, now))
    throw invalidInput(
      `${name} has a release scheduled`,
      `Wait for its time, or cancel it with ${commandHint('rollback', act)}.`,
    );
  if (!isOurs && release.version === id) return undefined;
  assertCanMove(manifest, act);
  assertVouchedFor(manifest, act);
  if (isOurs && rollout.hasGate && !settings.gate && !rollout.end)
    throw invalidInput(`${name} has a rollout that was begun with a gate`, 'Give the same --gate to resume it.');
  if (isOurs) return rollout;
  // Each wave signs the current release again, for the workers that stay on it.
  if (needsSigning(manifest, act)) {
    const stable = shortId(release.version);
    throw untrusted(
      `${name} is on ${stable}, which this key did not sign there`,
      `Nothing was changed. Promote a version that you trust first, as in ${commandHint('promote', act, '<id>')}.`,
    );
  }
  if (pinned && !pinned.byRollout) throw invalidInput(`${name} is pinned`, 'Unpin it first.');
  return 'free';
}

function termsIn(rollout: Rollout): Terms {
  const { bakeMs, timeoutMs, maxFailures, maxLost } = rollout;
  return { waves: sizesOf(rollout), bakeMs, timeoutMs, maxFailures, maxLost };
}

/** `ended` is undefined if another rollout has taken its place. */
function notCompleted(
  manifest: Manifest,
  name: string,
  id: string,
  ended: Rollout | undefined,
  warnings: string[],
): SnapsetError {
  const end = ended?.end;
  const failures = publicFailures(ended?.failures ?? []);
  const how = end?.outcome === 'aborted' ? `was aborted by ${quote(end.by)}` : 'was rolled back';
  const workers = failures.map(({ worker, problem }) => `${quote(worker)}: ${problem}`);
  const why = [end?.reason, workers.join('; ')].filter(Boolean).join('. ');
  const channel = channelOf(manifest, name);
  const hints = [
    channel && !runningRollout(channel) && `The channel ${quote(name)} is on ${shortId(channel.release.version)}`,
    ...warnings,
    ...leftPinnedWarnings(manifest, name),
    '`snapset status` and `snapset log` show more.',
  ];
  return new SnapsetError('rejected', `The rollout of ${shortId(id)} ${how}${why && `: ${why}`}`, {
    hint: hints.filter(Boolean).join('. '),
    cause: { failures },
  });
}
