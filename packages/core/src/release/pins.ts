// What `pin` and `rollback --pin` share.
import { invalidInput, quote, type SnapsetError } from '../errors';
import { type Channel, isoTime, type Manifest } from '../format/manifest';
import { type Act, setChannel } from '../manifest/channels';
import { requireChannel } from '../manifest/lookup';

export function isPinnedOnPurpose({ pinned }: Channel): boolean {
  return pinned !== undefined && !pinned.byRollout;
}

export function withPin(manifest: Manifest, now: number, { channel, by }: Act, fields?: Partial<Channel>): Manifest {
  const pinned = { at: isoTime(now), by };
  return setChannel(manifest, now, channel, { ...requireChannel(manifest, channel), ...fields, pinned });
}

export function nothingLive({ channel }: Act): SnapsetError {
  return invalidInput(
    `The channel ${quote(channel)} has only a scheduled release, and no version to stay on`,
    'To cancel that release, remove the channel.',
  );
}
