import { z } from 'zod';
import { lstatIfPresent } from '../disk/files';
import { invalidInput, quote } from '../errors';
import { CHANNEL_PATTERN, DEFAULT_CHANNEL } from '../format/manifest';
import { globTest } from '../input/globs';
import { channelName, type Duration, durationOption, listOption, textOption } from '../input/options';
import { type KeyInput, keyOption, loadPublicKeys } from '../input/signing-keys';
import { Installer } from '../install/installer';
import { Folder } from '../local/folder';
import type { Dataset } from '../manifest/dataset';
import { isIdStart } from '../manifest/lookup';
import { Selector } from './select';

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
};

type Parsed = z.output<z.ZodObject<typeof followOptions>>;
export type FollowSettings = Parsed & { channel: string };

export interface Workplace {
  settings: FollowSettings;
  folder: Folder;
  seed: Folder | undefined;
  selector: Selector;
  installer: Installer;
}

export function openWorkplace(dataset: Dataset, dir: string, parsed: Parsed): Workplace {
  if (typeof dir !== 'string' || dir === '')
    throw invalidInput('No local folder was given', 'Name the folder to fill.');
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(dir))
    throw invalidInput(`${quote(dir)} is not a local folder`, 'Give the URL first, and then the folder.');
  if (parsed.channel !== undefined && parsed.version !== undefined) {
    throw invalidInput('Both a channel and a version were given', 'Give one of them.');
  }
  globTest(parsed.include);
  // A channel given as the version is followed as one, so that an old manifest cannot take the consumer back.
  const named = parsed.version !== undefined && !isIdStart(parsed.version) && CHANNEL_PATTERN.test(parsed.version);
  const channel = (named ? parsed.version : parsed.channel) ?? DEFAULT_CHANNEL;
  const settings = { ...parsed, channel, version: named ? undefined : parsed.version };
  const folder = new Folder(dir);
  folder.assertUsable();
  const seed = parsed.seed === undefined ? undefined : new Folder(parsed.seed);
  if (seed && !(lstatIfPresent(seed.current)?.isSymbolicLink() && seed.currentTarget())) {
    throw invalidInput(
      `The seed ${quote(seed.root)} is not a consumer folder`,
      'Make it with `snapset pull`, and copy it with its links and its .snapset folder.',
    );
  }
  return {
    settings,
    folder,
    seed,
    selector: new Selector(dataset.url, folder, seed, settings),
    installer: new Installer(dataset, folder, seed, settings.localGrace),
  };
}
