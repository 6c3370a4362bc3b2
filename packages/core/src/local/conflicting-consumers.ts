// A folder has one `current`. Consumers that want different things there must not take turns at moving it.
import * as z from 'zod';
import { quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import type { Folder } from './folder';
import type { Holds } from './holds';
import { parseLocalJson, readTarget, type Target } from './record';

const purposeSchema = z.object({
  url: z.string(),
  /** Absent for an id. A tag's name is here too, since only the store can tell it from a channel's. */
  channel: z.string().optional(),
  include: z.array(z.string()),
});

type Purpose = z.infer<typeof purposeSchema>;

/** The purpose of a `pull`'s holds: it moves `current` once, and lays no claim to it. */
export const PULL_PURPOSE = '';

export function encodePurpose({ url, channel, include }: Purpose): string {
  return JSON.stringify({ url, channel, include });
}

/** What some other running consumer, which holds the local version `name`, follows in place of `target`. */
export function conflictingConsumer(folder: Folder, holds: Holds, name: string, target: Target): string | undefined {
  const purposes = holds.purposesOfOthers(name);
  const record = purposes.length > 0 ? readTarget(folder.recordPath(name)) : undefined;
  const globsOf = ({ include }: Purpose): string => JSON.stringify(include.toSorted());
  for (const text of purposes) {
    const other = text === undefined ? record : parseLocalJson(purposeSchema, text);
    if (!other) continue;
    // One dataset may be reached by two URLs, and one URL may get a new dataset.
    if (other.url !== target.url && record?.dataset !== target.dataset) return `the dataset ${quote(other.url)}`;
    if (globsOf(other) !== globsOf(target))
      return other.include.length > 0
        ? `--include ${other.include.map(quote).join(', ')}`
        : 'all files, with no --include';
    if (other.channel !== undefined && other.channel !== (target.channel ?? target.tag?.name))
      return `the channel ${quote(other.channel)}`;
    const isOtherFixed = target.channel !== undefined || !name.startsWith(target.version.id);
    if (other.channel === undefined && isOtherFixed) return `--version ${shortId(name)}`;
  }
  return undefined;
}

export function conflictingConsumerError(folder: Folder, conflict: string): SnapsetError {
  return new SnapsetError(
    'conflict',
    `${quote(folder.current)} is kept by another consumer, which follows ${conflict}`,
    {
      hint: 'Give each of them a folder of its own.',
    },
  );
}
