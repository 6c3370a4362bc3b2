import type { KeyObject } from 'node:crypto';
import type * as z from 'zod';
import { lstatIfPresent } from '../disk/files';
import { invalidInput, quote } from '../errors';
import { CHANNEL_PATTERN, DEFAULT_CHANNEL, type Version } from '../format/manifest';
import type { TagReference } from '../format/tag';
import { globTest } from '../input/globs';
import { defaultValueOf, shapeOf } from '../input/option-shapes';
import type { Duration } from '../input/options';
import type { KeyInput } from '../input/signing-keys';
import { Folder } from '../local/folder';
import { isIdStart } from '../manifest/lookup';
import { PULL, WATCH } from '../options';
import type { Runtime } from '../runtime/runtime';

export const DEFAULT_INTERVAL_MS = defaultValueOf(WATCH.interval);

/** Shared by `pull` and `createConsumer`. */
export interface FollowOptions {
  // Generated from the table of options: PULL
  /** The channel to follow. Default: `latest`. */
  channel?: string;
  /** Stay on one version, and follow no channel. It is a tag, an id, or the start of an id. */
  version?: string;
  /** Fetch only the files that match. */
  include?: string | string[];
  /**
   * Another worker's folder, such as one in an image. Its files are reused, and are served if the store is
   * unreachable.
   */
  seed?: string;
  /** Accept only releases that one of these Ed25519 public keys has signed. */
  trust?: KeyInput | KeyInput[];
  /** How long a replaced version stays on disk, for readers of the `current` link. Default: `1m`. */
  localGrace?: Duration;
  /** Refuse a version whose included files take more than this, such as 3GiB, before fetching them. */
  maxSize?: number | string;
  /** Delete an old version with whatever others have put in its folder, such as `__pycache__`. */
  deleteForeign?: boolean;
  /** Hash each local file that a start or an update uses, even one whose times show no change. */
  rehash?: boolean;
  /** A mirror to follow while the dataset's own URL does not answer. */
  fallback?: string | string[];
  /** A nearer source of bytes, such as a cache or a mirror. It never decides which version runs. */
  via?: string | string[];
  /** AWS: another profile for `fallback` and `via`. */
  mirrorProfile?: string;
  /** S3: another endpoint for `fallback` and `via`. */
  mirrorEndpointUrl?: string;
  /** Azure: another account for `fallback` and `via`. */
  mirrorConnectionString?: string;
  /** HTTP: a header for `fallback` and `via`. */
  mirrorHeaders?: Record<string, string>;
  // End of the generated part.
}

export const followOptions = shapeOf(PULL);

export type FollowSettings = z.output<z.ZodObject<typeof followOptions>>;

export type FollowedTag = TagReference & { version: Version };

/** What a consumer follows: a channel, or one fixed version. */
export type Following = {
  url: string;
  include: string[];
  trust: KeyObject[];
  reportName?: string;
  /** What `--version` was given, and the tag that this has turned out to stand for. */
  named?: string;
  tag?: FollowedTag;
} & ({ channel: string; version?: undefined } | { channel?: undefined; version: string });

export function followingOf(url: string, parsed: FollowSettings): Following {
  const { channel, version, include, trust } = parsed;
  if (channel !== undefined && version !== undefined)
    throw invalidInput('Both a channel and a version were given', 'Give one of them.');
  globTest(include);
  return withTag({ url, include, trust, channel: channel ?? DEFAULT_CHANNEL, named: version }, undefined);
}

export function withTag(following: Following, tag: FollowedTag | undefined): Following {
  const { named } = following;
  if (named === undefined) return following;
  // A channel given as the version is followed as one, so that an old manifest cannot take the consumer back.
  const isChannel = !tag && !isIdStart(named) && CHANNEL_PATTERN.test(named);
  if (isChannel) return { ...following, tag, channel: named, version: undefined };
  return { ...following, tag, channel: undefined, version: tag?.version.id ?? named };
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
