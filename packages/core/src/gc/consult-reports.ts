import { isoTime, type Manifest, type Version } from '../format/manifest';
import type { Report } from '../format/report';
import type { Dataset } from '../manifest/dataset';
import { deadBefore, possiblyLive, usersOf } from '../manifest/reports';
import { type IsUsed, whyRetained } from '../manifest/retention';
import { swapManifest } from '../manifest/swap';
import type { ListedObject } from '../stores/types';

const FORGOTTEN_AFTER_MS = 24 * 3_600_000;
/** Up to this many, reading the reports costs less than agreeing on who reads them. */
const FEW_REPORTS = 8;
const TURN_MS = 60_000;

/** What the workers' reports mean for a collection. */
export interface Usage {
  isUsed: IsUsed;
  /** The name of one live worker for each id in use, as far as reports were read. */
  users: Map<string, string>;
  /** The workers that have been silent for so long that their reports go. */
  forgotten: string[];
  /** Set if every report that may be live was read. */
  deadBefore?: string;
}

interface Inquiry {
  /** Read every report that may be live, even if no version is about to go. */
  thorough: boolean;
  /**
   * This is undefined for a worker that collects. It lists the reports only if it must, and takes turns with the
   * others.
   */
  listed: ListedObject[] | undefined;
  signal?: AbortSignal;
}

/** The versions that stay only if a worker uses them. */
export function dependingOnReports(manifest: Manifest, now: number): Version[] {
  const ifUsed = whyRetained(manifest, now, () => true);
  const ifUnused = whyRetained(manifest, now, () => false);
  return manifest.versions.filter((version) => ifUsed(version) && !ifUnused(version));
}

/** Reads only the reports that can matter: a large fleet would otherwise cost every collection a request a worker. */
export async function consultReports(
  dataset: Dataset,
  manifest: Manifest,
  { thorough, listed: given, signal }: Inquiry,
): Promise<Usage | 'not our turn'> {
  const { reports, runtime } = dataset;
  const now = runtime.now();
  const inQuestion = dependingOnReports(manifest, now);
  // One stuck worker is enough to spare a version, so ask the one that spared it last time.
  const names = inQuestion.flatMap(({ sparedFor }) => (sparedFor === undefined ? [] : [sparedFor]));
  const knownUsers = usersOf(await reports.readNamed(names, signal), now);
  if (!thorough && inQuestion.every(({ id }) => knownUsers.has(id))) {
    // If the manifest moves on before the swap, reports that were not read could name any version.
    return { isUsed: () => true, users: knownUsers, forgotten: await forgottenOf(dataset, given ?? [], signal) };
  }

  if (!given && isSomeonesTurn(manifest, now)) return 'not our turn';
  const listed = given ?? (await reports.list(signal));
  const wanted = possiblyLive(listed, manifest, now);
  if (!given && wanted.length > FEW_REPORTS && !(await takeTurn(dataset, manifest, signal))) return 'not our turn';
  const read = await reports.read(wanted, signal);
  const users = new Map([...usersOf(read, now), ...knownUsers]);
  return {
    isUsed: (id) => users.has(id),
    users,
    forgotten: await forgottenOf(dataset, listed, signal, read),
    deadBefore: wanted.length > FEW_REPORTS ? deadBefore(listed, read, now) : undefined,
  };
}

/** Leaves what was learned for the next collector, and ends a turn. The same object if there is nothing to add. */
export function withUsage(manifest: Manifest, now: number, usage: Usage): Manifest {
  const spared = new Set(dependingOnReports(manifest, now));
  const versions = manifest.versions.map((version) => {
    const sparedFor = spared.has(version) ? (usage.users.get(version.id) ?? version.sparedFor) : version.sparedFor;
    return sparedFor === version.sparedFor ? version : { ...version, sparedFor };
  });
  const reports = usage.deadBefore
    ? { ...manifest.reports, deadBefore: usage.deadBefore, turnUntil: undefined }
    : manifest.reports;
  const same = reports === manifest.reports && versions.every((version, at) => version === manifest.versions[at]);
  return same ? manifest : { ...manifest, versions, reports };
}

function isSomeonesTurn({ reports }: Manifest, now: number): boolean {
  const left = Date.parse(reports?.turnUntil ?? isoTime(0)) - now;
  // A turn that ends far ahead was taken by a fast clock.
  return left > 0 && left <= 2 * TURN_MS;
}

/**
 * Taking turns only saves requests: without it, each of N workers would read N reports. Two collectors at once are
 * safe.
 */
async function takeTurn(dataset: Dataset, read: Manifest, signal?: AbortSignal): Promise<boolean> {
  const take = (manifest: Manifest, now: number): Manifest | 'taken' => {
    const isDone =
      manifest.reports?.deadBefore !== read.reports?.deadBefore || manifest.versions.length < read.versions.length;
    if (isDone || isSomeonesTurn(manifest, now)) return 'taken';
    return { ...manifest, reports: { ...manifest.reports, turnUntil: isoTime(now + TURN_MS) } };
  };
  return (await swapManifest(dataset, take, { signal, repeatable: true })) !== 'taken';
}

async function forgottenOf(
  { reports, runtime }: Dataset,
  listed: ListedObject[],
  signal?: AbortSignal,
  alreadyRead: Report[] = [],
): Promise<string[]> {
  const cutoff = runtime.now() - FORGOTTEN_AFTER_MS;
  const old = await reports.read(
    listed.filter(({ modifiedAt = 0 }) => modifiedAt < cutoff),
    signal,
  );
  const silent = [...old, ...alreadyRead].filter(({ at }) => Date.parse(at) < cutoff);
  return [...new Set(silent.map(({ name }) => name))];
}
