import { resolve } from 'node:path';
import { shortId } from '@snapset/core/basics';
import type { Download, GcOptions, GcResult, PublishOptions, PublishResult, Validator } from '@snapset/snapset';
import type { Command } from 'commander';
import { define, pairs } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { ACT, ACTIVATION, CHANNEL, COMMAND_TIMEOUT, DRY_RUN, MANIFEST, RETENTION } from '../shared-flags';
import { count, size } from '../text';
import { userCommand } from '../user-command';
import { whyNotLive } from './release';

type PublishFlags = Omit<PublishOptions, 'validate'> & {
  label?: string[];
  validate?: string[];
  commandTimeout?: string;
};

export function addPublishCommands(program: Command, session: Session): void {
  define<[string, string], PublishFlags>(program, session, {
    usage: 'publish <source> <url>',
    summary: 'Publish a folder, a file, or objects in a bucket, as a new version',
    flags: [
      CHANNEL,
      ...ACT,
      ['--label <key=value>', 'a label for the version; repeatable', 'list'],
      ['--expect <version>', 'commit only if the channel has this version, or "none"'],
      ['--include <glob>', 'publish only what matches; repeatable', 'list'],
      ['--exclude <glob>', 'leave out what matches; repeatable', 'list'],
      ['--follow-symlinks', 'publish what links point at'],
      ['--allow-empty', 'accept a source with no files'],
      ['--require <path>', 'refuse a source that lacks this path; repeatable', 'list'],
      ['--patch', "lay the source over the channel's version"],
      ['--remove <glob>', 'with --patch, drop these paths, counted from the root; repeatable', 'list'],
      ['--full', 'upload everything, and carry nothing over'],
      ['--rehash', 'hash every file, even one whose times show no change'],
      ['--compress <level>', 'fast, for only what shrinks by a third; or max, to store the least (default: fast)'],
      ['--no-deltas', "store no deltas from the channel's version"],
      ['--layout <layout>', 'packed; shared, to copy no packs; or files, for ordinary objects (default: as last time)'],
      ['--validate <command>', 'run after the upload; if it fails, no channel moves; repeatable', 'list'],
      COMMAND_TIMEOUT,
      ['--max-shrink <percent>', 'refuse a version with this much fewer files or bytes, such as 20%'],
      ['--max-growth <percent>', 'refuse a version with this much more files or bytes, such as 50%'],
      ...ACTIVATION,
      MANIFEST,
      ...RETENTION,
      ['--no-gc', 'do not collect garbage afterwards'],
      DRY_RUN,
    ],
    examples: [
      'snapset publish ./out s3://data/ranker -m nightly --max-shrink 20%',
      'snapset publish s3://jobs/run-17/ s3://data/ranker --require _SUCCESS',
    ],
    async action([source, url], { label, validate = [], commandTimeout, ...flags }) {
      const result = await library().publish(source, url, {
        ...flags,
        ...session.call,
        labels: label && pairs(label, '=', '--label key=value'),
        validate: validate.map((text) => commandValidator(text, commandTimeout, source, url)),
      });
      session.warn(result.warnings);
      session.result(result, publishLines);
    },
  });

  define<[string], GcOptions>(program, session, {
    usage: 'gc <url>',
    summary: 'Delete the versions that are past retention, and abandoned uploads',
    flags: [...RETENTION, DRY_RUN],
    examples: ['snapset gc s3://data/ranker --keep 5 --grace 1h'],
    async action([url], flags) {
      const collected = await library().gc(url, { ...flags, signal: session.signal });
      session.warn(collected.warnings ?? []);
      session.result(collected, (result) => [
        gcLine(result) ?? 'Nothing to collect',
        ...result.deletedPrefixes.map((prefix) => `  ${prefix}`),
        result.deletedReports.length > 0 && `Dead reports: ${result.deletedReports.join(', ')}`,
      ]);
    },
  });
}

function commandValidator(text: string, timeout: string | undefined, source: string, url: string): Validator {
  const run = userCommand('--validate', text, timeout);
  const path = source.includes('://') ? source : resolve(source);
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

function publishLines(result: PublishResult): (string | undefined)[] {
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

function gcLine({ dryRun, deletedPrefixes, deletedBytes }: GcResult): string | undefined {
  if (deletedPrefixes.length === 0) return undefined;
  return `${dryRun ? 'Would collect' : 'Collected'} ${count(deletedPrefixes.length, 'prefix', 'prefixes')}, ${size(deletedBytes)}`;
}
