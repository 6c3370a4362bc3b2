import { channelOf, DEFAULT_CHANNEL, type Manifest, type Version, versionAt } from '../format/manifest';
import { isFromBeforePurge } from '../manifest/side-effects';

/**
 * The versions that workers will update from, and that the new one therefore gets deltas from. The channel's own comes
 * first. A version on another channel is usually on its way to `latest`, so that one's version is among them too.
 */
export function updateBases(manifest: Manifest | undefined, channel: string, named: Version | undefined): Version[] {
  // Workers have a channel's release, and not a version that waits for unpin.
  const releasedBy = (name: string): Version | undefined => {
    const release = channelOf(manifest, name)?.release;
    return manifest && release && versionAt(manifest, release);
  };
  const latest = releasedBy(DEFAULT_CHANNEL);
  // A delta can give away the bytes that it replaces, so nobody gets one unasked from a version that a purge has overtaken.
  const isPurged = manifest && latest && isFromBeforePurge(manifest, latest);
  const all = [releasedBy(channel), named, isPurged ? undefined : latest].filter((version) => version !== undefined);
  return all.filter(({ id }, at) => all.findIndex((other) => other.id === id) === at);
}
