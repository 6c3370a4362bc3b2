// Everything that a consumer can be, be told, and do. `plan` has the rules that connect the three.
import type { SnapsetError } from '../errors';
import type { Manifest } from '../format/manifest';
import type { RolloutEvidence } from '../format/report';
import type { Tag } from '../format/tag';
import type { Target } from '../local/record';
import type { Seen } from '../local/seen-releases';
import type { RunningTrial, Trial } from '../local/trials';
import type { ManifestRequest } from './fallback';
import type { Following } from './options';
import type { Selection, Wanted } from './select';
import type { ConsumerEvent, ConsumerStatus } from './types';

/** `now` is the wall clock, for times that others set. Every wait and deadline here is on `elapsed`. */
export interface Moment {
  now: number;
  elapsed: number;
}

/** A version on its way to being run. */
export interface Candidate {
  id: number;
  target: Target;
  role:
    | 'live' // What the channel serves now.
    | 'next' // What it has scheduled. Once loaded, it is staged.
    | 'overtaken' // It was live, and a newer publish came. It is finished, so that a slow worker is not starved.
    | 'fallback'; // For a start at which the store is slow, or in place of a version that has failed.
  step:
    | { is: 'waiting'; until: number }
    | { is: 'installing' }
    | { is: 'installed' }
    | { is: 'loading'; since: number }
    /** With a `lastPoll`, it does not switch before that poll has ended, or the deadline has passed. */
    | { is: 'loaded'; since: number; lastPoll?: { number: number; until: number } }
    | { is: 'switching' };
  /** The release that its record on disk names. A later one may name the same files. */
  recorded: Target;
  /** Its files were there already, whole. */
  wasOnDisk?: boolean;
  /** Time has passed since its files were checked. */
  hasWaited: boolean;
  /** A refresh came during this try, and is owed one of its own. */
  skipsBackoff?: boolean;
  failures: number;
}

/** Work that is repeated, one run at a time, with back-off after a failure. */
export interface Chore {
  isDue: boolean;
  isRunning: boolean;
  failures: number;
  retryAt: number;
}

/** A loaded version, under the id that it had as a candidate. */
export interface Loaded {
  id: number;
  target: Target;
}

/** What `current` and `use` give. */
export interface Active extends Loaded {
  switchedAt: number;
  /** It is served only until its replacement is ready, and is neither repaired nor handed to `afterSwitch`. */
  isWithdrawn: boolean;
  /** It has passed its probation in this process. */
  hasPassed?: boolean;
}

/** The time after a switch in which the active version has to prove itself. */
export interface Probation {
  /** These three are set once the application has taken the version up. `since` is on the wall clock. */
  since?: number;
  endsAt?: number;
  nextProbeAt?: number;
  /** Every probe has failed since then. */
  failingSince?: number;
  /** The probe that is running: what its success will answer, and whether it ends the probation. */
  probing?: { startedAt: number; answers?: RollCall; isLast: boolean };
}

export interface RollCall {
  salt: string;
  rollCall: number;
}

/** Each is cleared by the success of the same thing. The newest is the status's `lastError`. */
export type ProblemKind =
  | 'poll'
  | 'manifest' // It was read, and offers nothing that may be run.
  | 'live'
  | 'next'
  | 'fallback'
  | 'upkeep'
  | 'link' // Another consumer keeps `current` elsewhere.
  | 'afterSwitch'
  | 'probe' // It fails, and there is no version to go back to.
  | 'probation'; // The channel's release has failed it here.

export interface Problem {
  error: SnapsetError;
  version?: string;
  at: number;
}

export interface State {
  settings: {
    /** This changes if `--version` turns out to name a tag. */
    following: Following;
    intervalMs: number;
    hasAfterSwitch: boolean;
    hasProbe: boolean;
    probationMs: number;
    probeGraceMs: number;
    /** Otherwise only a rollout's version is put on probation. */
    triesEveryVersion: boolean;
    collects: boolean;
    maxStalenessMs: number | undefined;
    /** Set for a `pull`, which ends at its first switch, or at the first failure that a retry would not mend. */
    pull?: { hasSeed: boolean };
  };
  phase: 'new' | 'running' | 'stopped';
  startedAt: Moment;

  /** Polls are numbered by `counts.polls`. Only the newest can be running. */
  poll: {
    isRunning: boolean;
    startedAt: Moment;
    lastEnded: number;
    endedAt: number;
    nextAt: number;
    /** Another is wanted as soon as this one ends. */
    isDue: boolean;
    failures: number;
    /** When the manifest that `wanted` comes from was asked for. */
    acceptedFrom: number;
    /** How long before a cut-over this consumer looks again. It is drawn once, so that a fleet spreads out. */
    lastPollMs: number;
  };
  /** The last manifest that was read, and what it offered. */
  lastManifest: (Pick<Manifest, 'dataset' | 'home' | 'mirror'> & { selection: Selection['is'] }) | undefined;
  /** The URL of the mirror that it came from, if the dataset's own did not answer. */
  fallbackUrl: string | undefined;
  wanted: Wanted;
  /** The manifest that `wanted` comes from. */
  followed: Manifest | undefined;
  /** What a mirror that is behind offers, for a worker that has nothing to serve. */
  standIn: Target | undefined;
  isChannelRemoved: boolean;
  /** The channel's rollout, while one runs, and what this process has to tell its controller. */
  rollout: (RollCall & RolloutEvidence & { version: string; pollMs: number }) | undefined;
  answered: RollCall | undefined;
  /** What a start can fall back on. */
  onDisk: Target[];
  /** The ids among those that a manifest has withdrawn. */
  withdrawnOnDisk: string[];
  /** What `withdrawnOnDisk` becomes at the cut-over, which needs no manifest. */
  withdrawnAfterCutOver: string[];
  /** The first of `onDisk`, unless it is the seed's, which has never run here. */
  lastRun: Target | undefined;
  /** What a `pull` replaced with the version that is `current`. A probation of that version can go back to it. */
  pulledOver: Target | undefined;

  candidates: Candidate[];
  lastId: number;
  /** How long a load may keep a newer version waiting. */
  loadPatienceMs: number;
  lastLoadMs: number;
  active: Active | undefined;
  probation: Probation | undefined;
  /** Whatever `plan` changes here is written to the folder. */
  trials: Trial[];
  runningElsewhere: RunningTrial[];
  /** The ids of the versions on which a process had died before this one started. */
  diedOn: string[];
  /** Until a probe has passed, the application may still be starting. */
  hasPassedProbe: boolean;
  /** How often a `pull` has started over. */
  restarts: { collected: number; damaged: number };
  /** Repairs the active version's files, record and link. */
  upkeep: Chore & { isThorough: boolean };
  /** `applied` is the last version that `afterSwitch` succeeded for: what the application really runs. */
  afterSwitch: Chore & { applied?: Loaded; applying?: Loaded };
  /** `warnings` are those of the last sweep, which the next does not repeat. */
  sweep: Chore & { warnings: string[] };
  collection: { isRunning: boolean; manifest?: Manifest };

  /** Calls of `refresh`. Each waits for its own poll, and then for the update to what that poll found. */
  refreshes: { id: number; poll: number; found?: Wanted }[];
  problems: Partial<Record<ProblemKind, Problem>>;
  /** The last poll was accepted, and the consumer has not yet been up to date since. */
  isSyncDue: boolean;
  syncedAt: number | undefined;
  counts: ConsumerStatus['counts'];
  /** By type, the last of the events that every poll would otherwise repeat. */
  announced: Partial<Record<ConsumerEvent['type'], string>>;
}

/** With no manifest and no error, nothing has been published. */
export interface PollAnswer {
  manifest?: Manifest;
  error?: SnapsetError;
  /** The mirror that the manifest came from, and why. */
  fallback?: { url: string; reason: string };
  /** The tag that `--version` stands for. */
  tag?: Tag;
}

export type Event =
  | { type: 'start'; seen: Seen }
  | { type: 'stop' }
  | { type: 'refresh'; id: number }
  /** The store says that the manifest may have changed. */
  | { type: 'notified' }
  | { type: 'timer' }
  | ({ type: 'polled'; poll: number; seen: Seen } & PollAnswer)
  /** A newer manifest, read by a collection or after a failed download. It may withdraw something. */
  | { type: 'overheard'; seen: Seen; manifest: Manifest }
  /** `fetchedBytes` is undefined if the files were there already. */
  | { type: 'installed'; id: number; fetchedBytes: number | undefined }
  | { type: 'loaded'; id: number }
  | { type: 'switched'; id: number; dir: string; conflict?: SnapsetError }
  /** The install, the load or the switch has failed. Whatever was fetched stays on disk. */
  | { type: 'failed'; id: number; error: SnapsetError }
  | { type: 'damaged'; id: number; error: SnapsetError }
  | { type: 'repaired'; id: number; outcome: Upkeep | SnapsetError }
  | { type: 'applied'; id: number; error?: SnapsetError }
  | { type: 'probed'; id: number; error?: SnapsetError }
  /** A discarded version has been unloaded, and is no longer held. */
  | { type: 'released' }
  | { type: 'swept'; removed: string[]; warnings: string[] }
  | { type: 'collected' };

export interface Upkeep {
  /** Set if files had to be put back. */
  fetchedBytes?: number;
  /** The link named this other version. */
  relinkedFrom?: string;
  conflict?: SnapsetError;
}

export type Effect =
  /** Ends a poll that is still running. */
  | ({ type: 'poll'; poll: number } & ManifestRequest)
  /** Raises the folder's highest sequence number. Only a manifest can tie a trusting folder to its dataset. */
  | { type: 'remember'; target: Target; isFromManifest: boolean }
  | { type: 'install'; id: number; target: Target; offline: boolean }
  /** `reportsFirst`: the load may kill the process, and a rollout must be able to tell. */
  | { type: 'load'; id: number; reportsFirst: boolean }
  | { type: 'unload'; id: number }
  /** Sends `damaged` if a staged version's files have been touched. */
  | { type: 'check'; id: number }
  /** Ends an upkeep that is still running. Only a `pull` gives `pulledOver`, for a probation that may follow it. */
  | { type: 'switch'; id: number; target: Target; recheck: boolean; pulledOver?: Target }
  | { type: 'repair'; id: number; target: Target; thorough: boolean }
  | { type: 'apply'; id: number; previous: string | undefined }
  | { type: 'abortApply' }
  | { type: 'probe'; id: number; patienceMs: number }
  | { type: 'saveTrial' | 'forgetTrial'; trial: Trial }
  | { type: 'recordRunning'; running: RunningTrial[] }
  /** Aborts whatever is being done for it, unloads it after its last use, and releases its hold. */
  | { type: 'discard'; id: number }
  | { type: 'sweep'; spare: Target[]; staging: boolean }
  | { type: 'collect'; manifest: Manifest }
  | { type: 'emit'; event: ConsumerEvent }
  | { type: 'answerRefresh'; id: number }
  | { type: 'endPull'; error?: SnapsetError };

export const IDLE: Chore = { isDue: false, isRunning: false, failures: 0, retryAt: 0 };

export function initialState(settings: State['settings']): State {
  const never = { now: 0, elapsed: 0 };
  return {
    settings,
    phase: 'new',
    startedAt: never,
    poll: {
      isRunning: false,
      startedAt: never,
      lastEnded: 0,
      endedAt: 0,
      nextAt: 0,
      isDue: true,
      failures: 0,
      acceptedFrom: 0,
      lastPollMs: 0,
    },
    lastManifest: undefined,
    fallbackUrl: undefined,
    wanted: {},
    followed: undefined,
    standIn: undefined,
    isChannelRemoved: false,
    rollout: undefined,
    answered: undefined,
    onDisk: [],
    withdrawnOnDisk: [],
    lastRun: undefined,
    pulledOver: undefined,
    withdrawnAfterCutOver: [],
    candidates: [],
    lastId: 0,
    loadPatienceMs: 0,
    lastLoadMs: 0,
    active: undefined,
    probation: undefined,
    trials: [],
    runningElsewhere: [],
    diedOn: [],
    hasPassedProbe: false,
    restarts: { collected: 0, damaged: 0 },
    upkeep: { ...IDLE, isThorough: false },
    afterSwitch: IDLE,
    sweep: { ...IDLE, warnings: [] },
    collection: { isRunning: false },
    refreshes: [],
    problems: {},
    isSyncDue: false,
    syncedAt: undefined,
    counts: { polls: 0, errors: 0, switches: 0, fetchedBytes: 0 },
    announced: {},
  };
}

export function isStaged({ role, step }: Candidate): boolean {
  return role === 'next' && step.is === 'loaded';
}

/** It is being worked on, or will be as soon as its turn comes. */
export function isBusy(candidate: Candidate): boolean {
  return candidate.step.is !== 'waiting' && !isStaged(candidate);
}

/** Whether the application really runs the active version. */
export function isApplied({ active, afterSwitch, settings }: State): boolean {
  return !settings.hasAfterSwitch || afterSwitch.applied?.id === active?.id;
}

/** Every version that must stay on disk and, if it is loaded, in memory. */
export function versionsInUse({ candidates, active, afterSwitch }: State): Loaded[] {
  return [active, afterSwitch.applied, afterSwitch.applying, ...candidates].filter((found) => found !== undefined);
}
