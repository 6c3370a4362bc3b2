// One pass of `mirror`. It writes the manifest last, and deletes only after that, so the mirror is always whole.

import { hasCode, SnapsetError, toSnapsetError } from '../errors';
import { encodeJson } from '../format/json';
import { FORMAT, MAX_MANIFEST_BYTES } from '../format/limits';
import { isoTime, type Manifest, type Version } from '../format/manifest';
import { fingerprintOfState, homeOf, type MirrorReport, mirrorReportKey } from '../format/mirror';
import { deletePrefix } from '../gc/collect';
import { isCommitted } from '../manifest/claims';
import { type Collected, withRereads } from '../manifest/collected';
import { listPrefixes, prepareManifestStore } from '../manifest/create';
import type { Dataset, ManifestCopy } from '../manifest/dataset';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { sizeOf } from '../manifest/room';
import { forEachParallel } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import { withDeadline } from '../runtime/runtime';
import { ObjectCopier } from '../transfer/write/object-copier';
import { addTransfer, noTransfer, type Transfer } from '../transfer/write/prefix-writer';
import {
  assertHasNoOtherVersions,
  assertIsMirrorOf,
  assertIsNotAhead,
  mirroredRevision,
  retiredPrefixes,
} from './checks';
import { mirrorHistory } from './history';
import { checksEveryObject, type Pass, type PassMode } from './pass';
import { hasTagState, mirrorTags, type TagState, tagsMayDiffer } from './tags';
import { mirrorVersions } from './versions';

const REPORT_DEADLINE_MS = 5000;

export interface MirrorResult extends Transfer {
  /** False if the mirror was up to date. */
  changed: boolean;
  /** The origin's revision that the mirror has. */
  revision: number;
  /** The ids of the versions that were added. */
  versions: string[];
  addedTags: number;
  removedTags: number;
  deletedPrefixes: string[];
  /** The mirror has become the dataset that can be changed. `isOriginFrozen` says whether the origin refuses changes now. */
  takenOver?: { isOriginFrozen: boolean };
  warnings: string[];
}

export function noChange(revision: number): MirrorResult {
  return {
    changed: false,
    revision,
    versions: [],
    addedTags: 0,
    removedTags: 0,
    deletedPrefixes: [],
    ...noTransfer(),
    warnings: [],
  };
}

type Settings = CallOptions & { mode: PassMode };

export async function updateMirror(origin: Dataset, mirror: Dataset, settings: Settings): Promise<MirrorResult> {
  const transfer = noTransfer();
  const result = await withRereads(origin, settings.signal, async () => {
    const copier = new ObjectCopier(origin.objects, mirror, settings);
    return runPass(origin, mirror, copier, settings).finally(() => addTransfer(transfer, copier.transfer));
  });
  return { ...result, ...transfer, changed: result.changed || transfer.uploadedObjects > 0 };
}

async function runPass(
  origin: Dataset,
  mirror: Dataset,
  copier: ObjectCopier,
  { mode, signal }: Settings,
): Promise<MirrorResult | Collected> {
  // The mirror comes first. Whatever it has by then, the origin had before its manifest is read.
  const listed = await listPrefixes(mirror.objects, signal);
  const found = await mirror
    .readForWriting(signal)
    .catch((error) => Promise.reject(withAdviceForDamage(error, mirror.url)));
  const manifest = await origin.manifest(signal);
  const before = found?.manifest;
  const source = { url: origin.url, manifest };
  if (manifest.isBeingDeleted)
    throw new SnapsetError('not_found', `${origin.url} is being deleted`, { hint: 'The mirror stays as it is.' });
  mirror.assertMayWrite();
  if (before) {
    assertIsMirrorOf(source, { url: mirror.url, manifest: before });
    assertIsNotAhead(source, { url: mirror.url, manifest: before });
  } else {
    assertHasNoOtherVersions(manifest, mirror.url, listed);
    await prepareManifestStore(mirror, signal);
  }

  const result = noChange(manifest.revision);
  const pass: Pass = { origin, mirror, copier, manifest, before, listed, mode, warnings: result.warnings, signal };
  if (checksEveryObject(pass) || tagsMayDiffer(pass) || manifest.revision > mirroredRevision(before)) {
    const versions = await mirrorVersions(pass);
    if (versions === 'collected') return versions;
    const tags = await mirrorTags(pass);
    await mirrorHistory(pass);
    result.changed = (await commit(pass, found, versions, tags.state)) || tags.added + tags.removed > 0;
    result.versions = versions.filter(({ prefix }) => !before || !isCommitted(before, prefix)).map(({ id }) => id);
    result.addedTags = tags.added;
    result.removedTags = tags.removed;
  }

  const mayBeOld = origin.objects.capabilities.isReadOnly || manifest.mirror !== undefined;
  await forEachParallel(
    retiredPrefixes(listed, manifest, { before, mayBeOld }),
    { concurrency: 4, signal },
    async (prefix, signal) => {
      const deleted = await deletePrefix(mirror.objects, prefix, { signal });
      if (deleted.objects > 0) result.deletedPrefixes.push(prefix);
    },
  );
  return result;
}

function withAdviceForDamage(error: unknown, url: string): unknown {
  if (!hasCode(error, 'integrity')) return error;
  return new SnapsetError('integrity', `${url} is damaged: ${error.message}`, {
    hint: 'If it is a mirror, delete its manifest.json and mirror again. Its objects are reused.',
    cause: error,
  });
}

/** Returns false if the mirror had this already, or something newer. */
async function commit(
  pass: Pass,
  first: ManifestCopy | undefined,
  versions: Version[],
  tags: TagState,
): Promise<boolean> {
  const { origin, mirror, manifest, signal } = pass;
  let found = first;
  let failures = 0;
  // The same manifest may safely be sent again, so after a lost reply it is enough to read the mirror's once more.
  for (let round = 1; round <= RETRY_LIMITS.swapRounds; round++) {
    const next = mirroredManifest(pass, found?.manifest, versions, tags);
    if (found) {
      assertIsMirrorOf({ url: origin.url, manifest }, { url: mirror.url, manifest: found.manifest });
      const ahead = mirroredRevision(found.manifest) - manifest.revision;
      const isSame = hasTagState(found.manifest, tags) && found.manifest.versions.length >= versions.length;
      if (ahead > 0 || (ahead === 0 && isSame)) return round > 1;
    }
    const reply = await mirror.swapOnce(found?.token, next, signal).catch(toSnapsetError);
    if (reply === 'landed') return true;
    if (reply !== 'conflict' && (!reply.transient || ++failures >= mirror.attempts)) throw reply;
    await pause(mirror.runtime, round, signal, reply);
    found = await mirror.read(signal);
  }
  throw new SnapsetError('conflict', `Other writers kept changing ${mirror.url}`, { hint: 'Try again.' });
}

/** The origin's manifest, without the work that is under way there. */
function mirroredManifest(
  { origin, mirror, manifest }: Pass,
  before: Manifest | undefined,
  versions: Version[],
  tags: TagState,
): Manifest {
  const { runtime } = mirror;
  const id = before?.mirror?.id ?? runtime.token();
  const state = {
    ...manifest,
    versions,
    claims: [],
    tags: tags.changes === undefined ? undefined : { changes: tags.changes },
  };
  const marker = {
    id,
    origin: manifest.mirror && manifest.mirror.successor !== id ? manifest.mirror.origin : origin.url,
    revision: manifest.revision,
    mirroredAt: isoTime(runtime.now()),
    fingerprint: fingerprintOfState(state),
    home: homeOf(mirror.url),
    tagNames: tags.names,
  };
  const next = { ...state, mirror: marker };
  return sizeOf(next) > MAX_MANIFEST_BYTES ? { ...next, writes: next.writes.slice(-1) } : next;
}

/** Tells the origin how far the mirror has got, if that is allowed. */
export async function reportToOrigin(origin: Dataset, mirror: Dataset, signal?: AbortSignal): Promise<void> {
  const { runtime } = origin;
  const manifest = await mirror.manifest(signal);
  const report: MirrorReport = {
    format: FORMAT,
    url: mirror.url,
    at: isoTime(runtime.now()),
    fingerprint: fingerprintOfState(manifest),
  };
  try {
    await withDeadline(runtime, REPORT_DEADLINE_MS, signal, (signal) =>
      origin.objects.put(mirrorReportKey(mirror.url), encodeJson(report), { ...MANIFEST_HEADERS, signal }),
    );
  } catch (error) {
    if (!hasCode(error, 'unsupported', 'access_denied', 'unreachable', 'disk', 'aborted')) throw error;
  }
}
