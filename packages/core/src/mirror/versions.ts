// Copies the objects of the origin's versions to a mirror, key for key.

import { hasCode, messageOf, unlessDamaged, unlessRefused } from '../errors';
import { INDEX_NAME, shortId } from '../format/keys';
import { deltaSetsOf, prefixesOf, type Version } from '../format/manifest';
import { isCommitted, unnamed } from '../manifest/claims';
import { type Collected, unlessCollected, withRereads } from '../manifest/collected';
import { forEachParallel } from '../runtime/concurrency';
import { StoredDeltas } from '../transfer/read/stored-deltas';
import { expectationOf, readIndex, type StoredVersion } from '../transfer/read/stored-version';
import {
  contentObjectsOf,
  hashOfPackName,
  indexObjectOf,
  inPrefix,
  type ObjectToCopy,
} from '../transfer/write/object-copier';
import { checksEveryObject, type Pass } from './pass';

/** Each costs a listing, and older ones seldom add anything. */
const MAX_REUSED_PREFIXES = 32;

/** Returns the versions that the mirror now has whole, or `collected` if a channel's own has gone from the origin. */
export async function mirrorVersions(pass: Pass): Promise<Version[] | Collected> {
  const { origin, manifest, before, signal } = pass;
  const wanted = manifest.versions.filter(
    ({ prefix }) => checksEveryObject(pass) || !before || !isCommitted(before, prefix),
  );
  if (wanted.length > 0) await surveyMirror(pass, wanted);
  const onChannels = new Set(Object.values(manifest.channels).flatMap(prefixesOf));
  const leftOut = new Set<Version>();
  // The newest go first, since the origin is about to collect the oldest.
  for (const version of wanted.toReversed()) {
    const isNeeded = onChannels.has(version.prefix);
    const attempt = async (): Promise<boolean> =>
      (await unlessCollected(origin, [version], signal, () => mirrorVersion(pass, version))) !== 'collected';
    try {
      if (await withRereads(origin, signal, attempt)) continue;
      if (isNeeded) return 'collected';
    } catch (error) {
      // Damage to an old version must not keep its replacement from the mirror.
      if (isNeeded || !hasCode(error, 'integrity')) throw error;
      pass.warnings.push(
        `Version ${shortId(version.id)} is left out, because it is damaged at the origin: ${error.message}`,
      );
    }
    leftOut.add(version);
  }
  return manifest.versions.filter((version) => !leftOut.has(version));
}

/** Finds what the mirror has already: of these versions, of the ones before them, and from a run that was killed. */
async function surveyMirror(
  { mirror, copier, manifest, before, listed, signal }: Pass,
  wanted: Version[],
): Promise<void> {
  const earlier = (before?.versions ?? []).slice(-2);
  const released = before?.versions.filter(({ prefix }) =>
    Object.values(before.channels).some(({ release }) => release.prefix === prefix),
  );
  const reusable = [...(released ?? []).slice(-2), ...earlier];
  const leftovers = unnamed(listed, before ?? manifest).slice(-MAX_REUSED_PREFIXES);
  const prefixes = new Set([...[...wanted, ...reusable].flatMap(prefixesWith), ...leftovers]);
  const present = listed.filter((prefix) => prefixes.has(prefix));
  await forEachParallel(present, { concurrency: 8, signal }, (prefix) => copier.survey(`${prefix}/`));
  if (!wanted.some(({ layout }) => layout === 'files')) return;
  for (const version of new Set(reusable.filter(({ layout }) => layout === 'files'))) {
    const stored = await unlessDamaged(() => readIndex(mirror.objects, version, signal));
    if (stored) copier.learn(await contentObjectsOf(stored));
  }
}

export function prefixesWith({ prefix, lenders = [] }: Version): string[] {
  return [prefix, ...lenders.map((lender) => lender.prefix)];
}

async function mirrorVersion(pass: Pass, version: Version): Promise<void> {
  const stored = await readIndex(pass.origin.objects, version, pass.signal);
  await copyObjects(pass, [...(await contentObjectsOf(stored)), indexObjectOf(version)]);
  try {
    // No later pass comes back for these, so one bad read must not pass for damage.
    await withRereads(pass.origin, pass.signal, async () => {
      await copyObjects(pass, await deltaObjectsOf(pass, version, stored));
      await copyObjects(pass, await restOfLenders(pass, version));
    });
  } catch (error) {
    if (!hasCode(error, 'integrity')) throw error;
    pass.warnings.push(
      `Version ${shortId(version.id)} is whole, but lacks some of the objects that make updates smaller: ${messageOf(error)}`,
    );
  }
}

/** In a repair, it first reads the objects that the mirror has, and copies the damaged ones again. */
export async function copyObjects({ mirror, copier, mode, signal }: Pass, objects: ObjectToCopy[]): Promise<void> {
  const toCheck = mode === 'repair' ? objects.filter((object) => copier.has(object)) : [];
  await forEachParallel(toCheck, { concurrency: 8, signal }, async (object, signal) => {
    const expected = expectationOf({ prefix: object.to }, object, signal);
    const found = await unlessDamaged(() => mirror.objects.hashOf(`${object.to}/${object.name}`, expected));
    if (found !== object.sha256) copier.forget(object);
  });
  await copier.copy(objects, { fromSource: mode === 'repair' });
}

async function deltaObjectsOf(
  { origin, signal }: Pass,
  version: Version,
  stored: StoredVersion,
): Promise<ObjectToCopy[]> {
  const packs = new Map<string, ObjectToCopy>();
  for (const set of deltaSetsOf(version)) {
    const deltas = new StoredDeltas(origin.objects, version, set, signal);
    for (const pack of await deltas.packs(stored.index)) packs.set(pack.name, inPrefix(version.prefix, pack));
  }
  return [...packs.values()];
}

/** No reader needs what else a retired lender holds, but a publisher may build on it after a take-over. */
async function restOfLenders(
  { origin, copier, manifest, before, signal }: Pass,
  version: Version,
): Promise<ObjectToCopy[]> {
  const lenders = prefixesWith(version).filter((prefix) => !isCommitted(manifest, prefix));
  const rest: ObjectToCopy[] = [];
  for (const prefix of before ? unnamed(lenders, before) : lenders) {
    for (const { key, size } of (await unlessRefused(() => origin.objects.list(`${prefix}/`, { signal }))) ?? []) {
      const name = key.slice(prefix.length + 1);
      const object = inPrefix(prefix, { name, size, sha256: hashOfPackName(name) ?? '' });
      if (copier.has(object)) continue;
      if (name === INDEX_NAME) object.sha256 = await origin.objects.hashOf(key, { size, signal });
      if (object.sha256) rest.push(object);
    }
  }
  return rest;
}
