// Looking after the version that is being served: its files, its link, the application, and what it replaced.
import { SnapsetError } from '../../errors';
import { shortId } from '../../format/keys';
import { isSameTarget } from '../../local/record';
import type { Swept } from '../../local/sweep';
import { type Active, isBusy, type Upkeep } from '../state';
import { hasFailed } from './trials';
import { isSameContent, type Turn } from './turn';

export function decideActive(turn: Turn): void {
  const { state } = turn;
  const { active, wanted, upkeep, afterSwitch, problems } = state;
  if (!active || state.settings.pull) return;
  if (wanted.live && isSameContent(active.target, wanted.live)) {
    active.isWithdrawn = false;
    if (!isSameTarget(active.target, wanted.live)) Object.assign(upkeep, { isDue: true, retryAt: 0 });
    active.target = wanted.live;
  }
  const isLeaving = active.isWithdrawn || hasFailed(state, active.target);
  if (isLeaving || state.candidates.some(({ step }) => step.is === 'switching')) return;

  const { id, target } = active;
  if (turn.begin(upkeep)) {
    turn.effects.push({ type: 'repair', id, target, thorough: upkeep.isThorough });
    upkeep.isThorough = false;
  }
  // While the link is elsewhere, the application would load what is there.
  if (state.settings.hasAfterSwitch && !problems.link && turn.begin(afterSwitch)) {
    afterSwitch.applying = { id, target };
    turn.effects.push({ type: 'apply', id, previous: afterSwitch.applied?.target.version.id });
  }
  if (state.isSyncDue && isUpToDate(turn, active)) Object.assign(state, { isSyncDue: false, syncedAt: turn.clock.now });
}

function isUpToDate({ state }: Turn, active: Active): boolean {
  const { wanted, upkeep, afterSwitch, problems, settings } = state;
  if (wanted.live && !isSameContent(active.target, wanted.live)) return false;
  if (upkeep.isRunning || problems.upkeep || problems.link || problems.probation) return false;
  return !settings.hasAfterSwitch || !(afterSwitch.isDue || afterSwitch.isRunning);
}

export function decideHousekeeping(turn: Turn): void {
  const { active, wanted, candidates, sweep, collection, problems, poll, settings } = turn.state;
  if (turn.begin(sweep)) {
    // A download that was cut short is kept for the next try, at this version or another.
    const staging =
      active !== undefined &&
      poll.lastEnded > 0 &&
      candidates.every(({ step }) => step.is === 'loaded') &&
      (settings.pull !== undefined || Object.keys(problems).length === 0);
    const waysBack = turn.state.trials.filter(({ isRunning }) => isRunning).map(({ previous }) => previous);
    if (!active && settings.triesEveryVersion) waysBack.push(turn.state.pulledOver);
    const spare = [wanted.live, wanted.next, ...waysBack].filter((target) => target !== undefined);
    turn.effects.push({ type: 'sweep', spare, staging });
  }
  // The store is not collected during an update, because that might delete the version that is being fetched.
  if (collection.manifest && !collection.isRunning && !candidates.some(isBusy)) {
    turn.effects.push({ type: 'collect', manifest: collection.manifest });
    turn.state.collection = { isRunning: true };
  }
}

export function onSwept(turn: Turn, { removed, warnings }: Swept): void {
  const { sweep } = turn.state;
  turn.end(sweep);
  if (removed.length > 0) turn.emit({ type: 'collect', where: 'local', removed });
  for (const message of warnings) if (!sweep.warnings.includes(message)) turn.emit({ type: 'warning', message });
  sweep.warnings = warnings;
}

export function onRepaired(turn: Turn, { target }: Active, outcome: Upkeep | SnapsetError): void {
  const { upkeep, afterSwitch, counts } = turn.state;
  if (outcome instanceof SnapsetError) {
    turn.end(upkeep, outcome);
    turn.fail('upkeep', outcome, target);
    return;
  }
  const { fetchedBytes, relinkedFrom, conflict } = outcome;
  turn.end(upkeep);
  turn.recover('upkeep');
  if (conflict) turn.fail('link', conflict, target);
  else turn.recover('link');
  counts.fetchedBytes += fetchedBytes ?? 0;
  if (fetchedBytes !== undefined) turn.emit({ type: 'repair', version: target.version.id });
  if (relinkedFrom === undefined) return;
  const message = `Something else had pointed current at ${shortId(relinkedFrom)}; it is back at ${shortId(target.version.id)}`;
  turn.emit({ type: 'warning', message });
  // The application may have loaded the other one.
  afterSwitch.isDue = true;
}

export function onApplied(turn: Turn, error: SnapsetError | undefined): void {
  const { afterSwitch, active } = turn.state;
  const { applying } = afterSwitch;
  afterSwitch.applying = undefined;
  turn.end(afterSwitch, error);
  // A newer version has not been tried, and need not wait.
  if (applying?.id !== active?.id) Object.assign(afterSwitch, { failures: 0, retryAt: 0 });
  if (error) {
    turn.fail('afterSwitch', error, applying?.target);
    return;
  }
  afterSwitch.applied = applying;
  turn.recover('afterSwitch');
}

export function abortAfterSwitch(turn: Turn): void {
  Object.assign(turn.state.afterSwitch, { applying: undefined, isRunning: false, isDue: true });
  turn.effects.push({ type: 'abortApply' });
}
