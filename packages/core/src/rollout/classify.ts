// What a rollout makes of one worker. docs/rollouts.md has this table, and a test compares the two.

const MAX_UNHEALTHY_RESTARTS = 3;

export type WorkerClass = 'failed' | 'lost' | 'left' | 'waiting' | 'well';

/** What the controller knows of a worker, which is a folder with all its processes. */
export interface WorkerFacts {
  /** `silent`: it has missed three heartbeats. One live process makes the worker live. */
  presence: 'live' | 'stopped' | 'silent';
  /** The first error about the new version, from any of its processes. */
  error?: string;
  /** A process has started in its folder after another died on the new version. */
  cameBackFromDeath?: boolean;
  /** How often it was restarted cleanly while its probe was failing on the new version. */
  unhealthyRestarts?: number;
  /** Another folder reports under one of its names, so its reports prove nothing. */
  sharesName?: boolean;
  /** A process that had taken the version up has fallen silent, or is known to have died. */
  hasLostProcess?: boolean;
  /** Every live process runs the new version. */
  isRunning?: boolean;
  /** It has run the version for the whole bake of this wave. */
  hasBaked?: boolean;
  /** Every live process has reported since the bake, after a fresh probe if it has one. */
  hasAnswered?: boolean;
  /** It is a member, and has kept the wave waiting for all of `--timeout`. */
  isOverdue?: boolean;
  /** Its last probe failed, though its probes have not failed for long enough to count. */
  isProbeFailing?: boolean;
  /** Its latest error that is not about the new version, which may be why it is overdue. */
  otherError?: string;
}

export type Classification = { is: 'failed' | 'lost'; problem: string } | { is: 'left' | 'waiting' | 'well' };

export function classify(facts: WorkerFacts): Classification {
  if (facts.error !== undefined) return { is: 'failed', problem: facts.error };
  if (facts.cameBackFromDeath) return { is: 'failed', problem: 'Its process died on this version' };
  if ((facts.unhealthyRestarts ?? 0) >= MAX_UNHEALTHY_RESTARTS)
    return { is: 'failed', problem: `It was restarted ${MAX_UNHEALTHY_RESTARTS} times while its probe was failing` };
  if (facts.sharesName) return { is: 'failed', problem: 'Another folder reports under the same name' };
  if (facts.hasLostProcess) {
    const problem = facts.presence === 'live' ? 'A process in its folder was lost' : 'It has fallen silent';
    return { is: 'lost', problem };
  }
  if (facts.presence !== 'live') return { is: 'left' };
  if (facts.isRunning && facts.hasBaked && facts.hasAnswered) return { is: 'well' };
  if (!facts.isOverdue) return { is: 'waiting' };
  return {
    is: 'failed',
    problem: `${delayOf(facts)} within --timeout${facts.otherError ? `: ${facts.otherError}` : ''}`,
  };
}

function delayOf({ isRunning, isProbeFailing }: WorkerFacts): string {
  if (!isRunning) return 'It did not switch to the version in every process';
  return isProbeFailing ? 'Its probe did not pass' : 'It did not report well after the bake';
}
