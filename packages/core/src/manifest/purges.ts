// A `--full` publish is a purge. Packs of older versions may hold what it removed, and a delta can give away what it replaces.
import type { Manifest, Version } from '../format/manifest';

/** A version from an older release has no count, but those that were committed before it do. */
export function purgesBefore({ versions }: Manifest, version: Version): number {
  const position = versions.findIndex(({ prefix }) => prefix === version.prefix);
  return Math.max(0, ...versions.slice(0, position + 1).map(({ purges = 0 }) => purges));
}

export function isFromBeforePurge(manifest: Manifest, version: Version): boolean {
  return purgesBefore(manifest, version) < (manifest.purges ?? 0);
}

/** Nothing is built on a version from before a purge, on any channel, unless `--base` has named it. */
export function mayBuildOn(manifest: Manifest, version: Version, named: Version | undefined): boolean {
  return version.prefix === named?.prefix || !isFromBeforePurge(manifest, version);
}

/** The version to copy or borrow from: the first of these that may be built on, or else the newest. */
export function chooseBase(
  manifest: Manifest,
  preferred: (Version | undefined)[],
  named: Version | undefined,
): Version | undefined {
  return [...preferred, manifest.versions.at(-1)].find((version) => version && mayBuildOn(manifest, version, named));
}
