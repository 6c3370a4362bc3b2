// What a worker keeps about its channel's rollout, for its reports.
import { channelOf, type Manifest } from '../../format/manifest';
import { isStoreTrouble } from '../../format/report';
import { isInWave, runningRollout } from '../../format/rollout';
import type { Selection } from '../select';
import type { State } from '../state';

/** What has been noted about a rollout stays for as long as that one runs. */
export function readRollout(state: State, manifest: Manifest, selection: Selection): void {
  const { channel = '', reportName } = state.settings.following;
  const rollout = runningRollout(channelOf(manifest, channel));
  if (!rollout) {
    state.rollout = undefined;
    return;
  }
  const { release, rollCall, pollMs } = rollout;
  const { salt } = release.wave;
  const noted = state.rollout?.salt === salt ? state.rollout : undefined;
  const isMember =
    selection.is === 'chosen' ? selection.live?.version.id === release.version : isInWave(rollout, reportName);
  state.rollout = { ...noted, salt, version: release.version, rollCall, pollMs, isMember: isMember || undefined };
}

/** A controller may not be looking when something goes wrong, so only a failed probe is ever taken back. */
export function noteRolloutEvidence(state: State): void {
  const { rollout, active, candidates, problems, trials, diedOn, probation, phase } = state;
  if (!rollout) return;
  const { version } = rollout;
  const loaded = candidates.filter(({ step }) => ['loading', 'loaded', 'switching'].includes(step.is));
  const problem = Object.values(problems).find((each) => each.version === version && !isStoreTrouble(each.error));
  const hasDeaths = trials.some(({ target, deaths }) => target.version.id === version && deaths > 0);
  rollout.hasTakenUp ||= [active, ...loaded].some((each) => each?.target.version.id === version) || undefined;
  rollout.failure ??= problem?.error.message;
  const isProbeFailing = active?.target.version.id === version && probation?.failingSince !== undefined;
  // The last report of a process says how it was doing when it was stopped.
  if (phase === 'running') rollout.isProbeFailing = isProbeFailing || undefined;
  rollout.hasLostProcess ||= (hasDeaths && !diedOn.includes(version)) || undefined;
}
