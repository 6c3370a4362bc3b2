// What `publish` and the draft commands share.
import { resolve } from 'node:path';
import { shortId } from '@snapset/core/basics';
import type { Download, GcResult, PublishOptions, PublishResult, Validator } from '@snapset/snapset';
import { whyNotLive } from './commands/release';
import { pairs } from './define';
import type { Session } from './session';
import { ACT, ACTIVATION, COMMAND_TIMEOUT, DRY_RUN, type Flag, RETENTION } from './shared-flags';
import { count, size } from './text';
import { userCommand } from './user-command';

export const LAYOUT: Flag = [
  '--layout <layout>',
  'packed; shared, to copy no packs; or files, for ordinary objects (default: as last time)',
];

export const CONTENT_CHECKS: Flag[] = [
  ['--allow-empty', 'accept a source with no files'],
  ['--require <path>', 'refuse a source that lacks this path; repeatable', 'list'],
];

export const SOURCE: Flag[] = [
  ['--include <glob>', 'publish only what matches; repeatable', 'list'],
  ['--exclude <glob>', 'leave out what matches; repeatable', 'list'],
  ['--follow-symlinks', 'publish what links point at'],
  ...CONTENT_CHECKS,
  ['--rehash', 'hash every file, even one whose times show no change'],
  ['--compress <level>', 'fast, for only what shrinks by a third; or max, to store the least (default: fast)'],
];

export const COMMIT: Flag[] = [
  ...ACT,
  ['--label <key=value>', 'a label for the version; repeatable', 'list'],
  ['--expect <version>', 'commit only if the channel has this version, or "none"'],
  ['--validate <command>', 'run after the upload; if it fails, no channel moves; repeatable', 'list'],
  COMMAND_TIMEOUT,
  ['--max-shrink <percent>', 'refuse a version with this much fewer files or bytes, such as 20%'],
  ['--max-growth <percent>', 'refuse a version with this much more files or bytes, such as 50%'],
  ...ACTIVATION,
  ...RETENTION,
  ['--no-gc', 'do not collect garbage afterwards'],
  DRY_RUN,
];

/** The flags in `COMMIT` that are not the library's options as they stand. */
export type CommitFlags<Options> = Omit<Options, 'validate'> & {
  label?: string[];
  validate?: string[];
  commandTimeout?: string;
};

export function commitOptions<Options>(
  session: Session,
  { label, validate = [], commandTimeout, ...flags }: CommitFlags<Options>,
  url: string,
  source?: string,
): typeof flags & Pick<PublishOptions, 'labels' | 'validate'> {
  return {
    ...flags,
    labels: label && pairs(label, '=', '--label key=value'),
    validate: validate.map((text) => commandValidator(session, text, commandTimeout, url, source)),
  };
}

function commandValidator(
  session: Session,
  text: string,
  timeout: string | undefined,
  url: string,
  source: string | undefined,
): Validator {
  const run = userCommand(session, '--validate', text, timeout);
  const path = source === undefined || source.includes('://') ? source : resolve(source);
  return ({ channel, candidate, current, signal }) =>
    run(
      {
        VERSION: candidate.version,
        PREVIOUS_VERSION: current?.version,
        CHANNEL: channel,
        URL: url,
        SOURCE: path,
        PREFIX_URL: candidate.url,
        FILES: candidate.files,
        BYTES: candidate.bytes,
      },
      signal,
    );
}

export function publishLines(result: PublishResult): (string | undefined)[] {
  const { channel, changes, dryRun } = result;
  const id = shortId(result.version);
  if (!result.changed) return [`Unchanged: ${channel} already has ${id}`, whyNotLive(result)];
  const against =
    result.previous && ` (${changes.added} added, ${changes.changed} changed, ${changes.removed} removed)`;
  const contents = `${count(result.files, 'file')}, ${size(result.bytes)}${against ?? ''}`;
  if (dryRun) return [`Would publish ${id} to ${channel}: ${contents}, with ${size(result.newBytes)} of new content`];
  const copied = result.copiedObjects > 0 ? `, copied ${size(result.copiedBytes)} inside the store` : '';
  return [
    `Published ${id} to ${channel}: ${contents}`,
    `Uploaded ${size(result.uploadedBytes)}${copied}`,
    result.download && downloadLine(result.download),
    result.suggestion,
    whyNotLive(result),
    result.gc && gcLine(result.gc),
  ];
}

function downloadLine({ coldBytes, updateBytes }: Download): string {
  if (updateBytes === undefined) return `A worker will download ${size(coldBytes)}`;
  return `A worker will download ${size(updateBytes)} to update, or ${size(coldBytes)} from nothing`;
}

export function gcLine({ dryRun, deletedPrefixes, deletedBytes }: GcResult): string | undefined {
  if (deletedPrefixes.length === 0) return undefined;
  return `${dryRun ? 'Would collect' : 'Collected'} ${count(deletedPrefixes.length, 'prefix', 'prefixes')}, ${size(deletedBytes)}`;
}
