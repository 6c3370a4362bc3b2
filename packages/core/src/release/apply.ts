import type { KeyObject } from 'node:crypto';
import { quote, SnapsetError } from '../errors';
import { channelOf, type Manifest } from '../format/manifest';
import { callOptions } from '../input/options';
import { byOption } from '../input/release-options';
import { type Act, type LogDetails, logged, type Standing, standingOf } from '../manifest/channels';
import type { Dataset } from '../manifest/dataset';
import { fullnessWarnings } from '../manifest/room';
import { sideEffectsOf } from '../manifest/side-effects';
import { swapManifest } from '../manifest/swap';

export interface ReleaseResult extends Standing {
  channel: string;
  version: string;
  /** What the channel named before. */
  previous?: string;
  changed: boolean;
  /** True if the channel did not exist before. */
  created?: boolean;
  /** The version that no longer waits, after `unpin` with `discard`. */
  discarded?: string;
  warnings: string[];
}

/** One of the commands that move a channel. Both functions are pure, and run again after each lost race. */
export interface ChannelCommand {
  action: string;
  /** The command has just read the manifest, to resolve tags. */
  followsRead?: boolean;
  /** What the command's words refer to. If that changes under it, it would not do what its operator meant. */
  meaning(manifest: Manifest, now: number): unknown;
  step(
    manifest: Manifest,
    now: number,
    act: Act,
  ): {
    /** The version that the command is about. */
    version: string;
    /** Absent if there is nothing to do. */
    next?: Manifest;
    /** The version that it offered to the channel, which a pin may have turned away. */
    offered?: string;
    details?: LogDetails;
    discarded?: string;
    warnings?: string[];
  };
}

export const commandOptions = { by: byOption, signal: callOptions.signal };

interface Settings {
  channel: string;
  by: string;
  message?: string;
  sign?: KeyObject;
  signal?: AbortSignal;
  activateAt?: Date;
}

/** A command finds its version inside the swap, so none can name one that a collector has retired. */
export async function apply(
  dataset: Dataset,
  settings: Settings,
  command: ChannelCommand,
  warnings: string[] = [],
): Promise<ReleaseResult> {
  const { channel, by, message, sign, signal, activateAt } = settings;
  const act = { channel, by, message, key: sign };
  let meant: string | undefined;
  let result: Omit<ReleaseResult, 'warnings'> | undefined;
  const change = (manifest: Manifest, now: number, sideEffects: string[]): Manifest | undefined => {
    const meaning = JSON.stringify([manifest.dataset, command.meaning(manifest, now)]);
    meant ??= meaning;
    if (meaning !== meant) throw changedMeanwhile(command.action, channel, manifest);
    const { version, next, offered, details, discarded, warnings = [] } = command.step(manifest, now, act);
    const previous = channelOf(manifest, channel)?.release.version;
    const standing = standingOf(next ?? manifest, now, channel, version);
    const created = previous === undefined || undefined;
    result = { channel, version, previous, changed: next !== undefined, created, discarded, ...standing };
    if (next) sideEffects.push(...sideEffectsOf(manifest, next, now, { channel, version: offered, activateAt }));
    sideEffects.push(...warnings);
    return next && logged(next, now, command.action, act, version, details);
  };
  const manifest = await swapManifest(dataset, change, { signal, warnings, followsRead: command.followsRead });
  return { ...(result as Omit<ReleaseResult, 'warnings'>), warnings: [...warnings, ...fullnessWarnings(manifest)] };
}

function changedMeanwhile(action: string, channel: string, { log }: Manifest): SnapsetError {
  const last = log.at(-1);
  const latest = last ? ` The latest change is a ${last.action} by ${quote(last.by)}.` : '';
  return new SnapsetError(
    'conflict',
    `Another change landed before this ${action} of ${quote(channel)}, and altered what it would do`,
    {
      hint: `Nothing was changed.${latest} See \`snapset log\`, then try again.`,
    },
  );
}
