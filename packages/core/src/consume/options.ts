import type { KeyObject } from 'node:crypto';
import * as z from 'zod';
import { lstatIfPresent } from '../disk/files';
import { invalidInput, quote } from '../errors';
import { CHANNEL_PATTERN, DEFAULT_CHANNEL } from '../format/manifest';
import { globTest } from '../input/globs';
import {
  channelName,
  type Duration,
  durationOption,
  flagOption,
  listOption,
  sizeOption,
  textOption,
} from '../input/options';
import { type KeyInput, keyOption, loadPublicKeys } from '../input/signing-keys';
import { Folder } from '../local/folder';
import { isIdStart } from '../manifest/lookup';
import type { Runtime } from '../runtime/runtime';

export const DEFAULT_INTERVAL_MS = 10_000;

/** Shared by `pull` and `createConsumer`. */
export interface FollowOptions {
  /** Default: `latest`. */
  channel?: string;
  /** One fixed version in place of a channel: an id, or its start. */
  version?: string;
  /** Globs. Only the matching files are fetched. */
  include?: string | string[];
  /** Another consumer folder, such as one baked into an image: a start with no network, and a source of chunks. */
  seed?: string;
  /** Ed25519 public keys. A release that none of them signed is refused. */
  trust?: KeyInput | KeyInput[];
  /** How long a replaced version stays on disk, for readers of the `current` link. Default: `1m`. */
  localGrace?: Duration;
  /** Refuse a version whose files, after `include`, take more: bytes, or text such as `3GiB`. */
  maxSize?: number | string;
  /** Delete an old version with whatever others have put in its folder, such as `__pycache__`. */
  deleteForeign?: boolean;
  /** Hash each local file that a start or an update uses, even one whose times show that it has not changed. */
  rehash?: boolean;
}

export const followOptions = {
  channel: channelName.optional(),
  version: textOption.optional(),
  include: listOption,
  seed: textOption.optional(),
  trust: z
    // An empty list is more likely a mistake in configuration than a wish to trust anyone.
    .union([keyOption, z.array(keyOption).min(1, 'give at least one key, or leave it out')])
    .transform((keys) => [keys].flat().flatMap(loadPublicKeys))
    .default([]),
  localGrace: durationOption.default(60_000),
  maxSize: sizeOption.optional(),
  deleteForeign: flagOption,
  rehash: flagOption,
};

export type FollowSettings = z.output<z.ZodObject<typeof followOptions>>;

/** What a consumer follows: a channel, or one fixed version. */
export type Following = { url: string; include: string[]; trust: KeyObject[]; reportName?: string } & (
  | { channel: string; version?: undefined }
  | { channel?: undefined; version: string }
);

export function followingOf(url: string, parsed: FollowSettings): Following {
  const { channel, version, include, trust } = parsed;
  if (channel !== undefined && version !== undefined)
    throw invalidInput('Both a channel and a version were given', 'Give one of them.');
  globTest(include);
  if (version === undefined) return { url, include, trust, channel: channel ?? DEFAULT_CHANNEL };
  // A channel given as the version is followed as one, so that an old manifest cannot take the consumer back.
  const isChannel = !isIdStart(version) && CHANNEL_PATTERN.test(version);
  return isChannel ? { url, include, trust, channel: version } : { url, include, trust, version };
}

export function openFolder(dir: string, runtime: Runtime): Folder {
  if (typeof dir !== 'string' || dir === '')
    throw invalidInput('No local folder was given', 'Name the folder to fill.');
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(dir))
    throw invalidInput(`${quote(dir)} is not a local folder`, 'Give the URL first, and then the folder.');
  const folder = new Folder(dir, runtime);
  folder.assertUsable();
  return folder;
}

export function openSeed(dir: string | undefined, runtime: Runtime): Folder | undefined {
  const seed = dir === undefined ? undefined : new Folder(dir, runtime);
  if (!seed || (lstatIfPresent(seed.current)?.isSymbolicLink() && seed.currentTarget())) return seed;
  throw invalidInput(
    `The seed ${quote(seed.root)} is not a consumer folder`,
    'Make it with `snapset pull`, and copy it with its links and its .snapset folder.',
  );
}
