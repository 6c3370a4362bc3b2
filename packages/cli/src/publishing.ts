// What `publish` and the draft commands share.
import { resolve } from 'node:path';
import { shortId } from '@snapset/core/basics';
import type { Download, GcResult, PublishOptions, PublishResult, Validator } from '@snapset/snapset';
import { whyNotLive } from './commands/release';
import { library } from './library';
import { parsePairs } from './option-text';
import type { Session } from './session';
import { count, size } from './text';

/** The flags of a commit that are not the library's options as they stand. */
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
  const commands = validate.map((text) => commandValidator(session, text, commandTimeout, url, source));
  const { validate: callback } = session.callbacks;
  return {
    ...flags,
    labels: label && parsePairs(label, '=', '--label key=value'),
    validate: callback ? [...commands, callback] : commands,
  };
}

function commandValidator(
  session: Session,
  text: string,
  timeout: string | undefined,
  url: string,
  source: string | undefined,
): Validator {
  const run = library().userCommand(session, '--validate', text, timeout);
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
    result.download && downloadLine(result.download, result.version),
    result.suggestion,
    whyNotLive(result),
    result.gc && gcLine(result.gc),
  ];
}

function downloadLine({ coldBytes, updates: all = [] }: Download, id: string): string {
  const updates = all.filter(({ version }) => version !== id);
  if (updates.length === 0) return `A worker will download ${size(coldBytes)}`;
  const costs = updates.map(({ version, bytes }) => `${size(bytes)} to update from ${shortId(version)}`);
  return `A worker will download ${costs.join(', ')}, or ${size(coldBytes)} from nothing`;
}

export function gcLine({ dryRun, deletedPrefixes, deletedBytes }: GcResult): string | undefined {
  if (deletedPrefixes.length === 0) return undefined;
  return `${dryRun ? 'Would collect' : 'Collected'} ${count(deletedPrefixes.length, 'prefix', 'prefixes')}, ${size(deletedBytes)}`;
}
