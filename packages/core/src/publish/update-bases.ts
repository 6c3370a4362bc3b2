import { channelOf, DEFAULT_CHANNEL, type Manifest, type Version, versionAt } from '../format/manifest';
import { mayBuildOn } from '../manifest/purges';

/**
 * The versions that workers will update from. The channel's own comes first. A version on another channel is usually on
 * its way to `latest`, so that one's version is among them too.
 */
export function updateBases(manifest: Manifest | undefined, channel: string, named: Version | undefined): Version[] {
  // Workers have a channel's release, and not a version that waits for unpin.
  const releasedBy = (name: string): Version | undefined => {
    const release = channelOf(manifest, name)?.release;
    return manifest && release && versionAt(manifest, release);
  };
  const all = [releasedBy(channel), named, releasedBy(DEFAULT_CHANNEL)].filter((version) => version !== undefined);
  return all.filter(({ id }, at) => all.findIndex((other) => other.id === id) === at);
}

/** Those of them that a new version gets deltas from. */
export function deltaBases(manifest: Manifest | undefined, channel: string, named: Version | undefined): Version[] {
  return updateBases(manifest, channel, named).filter((version) => manifest && mayBuildOn(manifest, version, named));
}
