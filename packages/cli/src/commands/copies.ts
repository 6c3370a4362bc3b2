import { shortId } from '@snapset/core/basics';
import { COPY, DELETE, EXPORT, MIRROR } from '@snapset/core/options';
import type {
  CopyOptions,
  DeleteOptions,
  ExportOptions,
  MirrorOptions,
  MirrorResult,
  SnapsetError,
} from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import { type CommitFlags, commitOptions, publishLines } from '../publishing';
import type { Session } from '../session';
import { count, errorFields, sentence, size, time } from '../text';

export function addCopyCommands(program: Command, session: Session): void {
  define<[string, string, string?], CommitFlags<CopyOptions>>(program, session, {
    usage: 'copy <from> <to> [version]',
    summary: 'Publish a version of one dataset to another, with its id, message, labels and signature',
    options: COPY,
    examples: ['snapset copy s3://staging/ranker s3://production/ranker --trust build.pub --sign release.key'],
    async action([from, to, version], flags) {
      const result = await library().copy(from, to, {
        ...commitOptions<CopyOptions>(session, flags, to),
        version,
        ...session.call,
      });
      session.warn(result.warnings);
      session.result(result, publishLines);
    },
  });

  define<[string, string, string?], ExportOptions>(program, session, {
    usage: 'export <url> <dir> [version]',
    summary: 'Write a version as plain, writable files, and overwrite nothing',
    options: EXPORT,
    examples: ['snapset export s3://data/ranker ./ranker audit-2030'],
    async action([url, dir, version], flags) {
      const result = await library().exportVersion(url, dir, { ...flags, version, ...session.call });
      session.result(result, ({ version: id, path, files, bytes }) => [
        `Exported ${shortId(id)} to ${path}: ${count(files, 'file')}, ${size(bytes)}`,
      ]);
    },
  });

  define<[string, string], MirrorOptions>(program, session, {
    usage: 'mirror <from> <to>',
    summary: 'Keep a read-only copy of a whole dataset, in any other store',
    options: MIRROR,
    examples: [
      'snapset mirror s3://data/ranker s3://data-eu/ranker --follow',
      'snapset mirror s3://data/ranker /media/stick/ranker',
    ],
    async action([from, to], flags) {
      const events = flags.follow ? followingEvents(session) : {};
      try {
        const result = await library().mirror(from, to, { ...flags, ...session.call, ...events });
        session.warn(result.warnings);
        session.result(result, () => (result.takenOver ? takeOverLines(result, from, to) : mirrorLines(result)));
      } catch (error) {
        if (!flags.follow || !session.signal.aborted) throw error;
      }
    },
  });

  define<[string], DeleteOptions>(program, session, {
    usage: 'delete <url>',
    summary: 'Delete a dataset for good, and nothing else under its URL',
    options: DELETE,
    examples: ['snapset delete s3://data/ranker --dry-run', 'snapset delete s3://data/ranker --confirm ranker'],
    async action([url], flags) {
      const result = await library().deleteDataset(url, { ...flags, signal: session.signal });
      session.warn(result.warnings);
      session.result(result, ({ dryRun, deletedObjects, deletedBytes }) => [
        `${dryRun ? 'Would delete' : 'Deleted'} ${result.url}: its manifest and ${count(deletedObjects, 'object')}, ${size(deletedBytes)}`,
      ]);
    },
  });
}

function followingEvents(session: Session): Pick<MirrorOptions, 'onUpdate' | 'onError'> {
  return {
    onUpdate(result: MirrorResult): void {
      const at = new Date().toISOString();
      session.callbacks.onUpdate?.(result);
      session.warn(result.warnings);
      session.result({ type: 'mirror', at, ...result }, () =>
        mirrorLines(result).map((line) => line && `${time(at)} ${line}`),
      );
    },
    onError(error: SnapsetError): void {
      const at = new Date().toISOString();
      session.log(`${time(at)} Error: ${sentence(error)} This is tried again.`);
      if (session.json) session.result({ type: 'error', at, error: errorFields(error) }, () => []);
    },
  };
}

function takeOverLines({ changed, takenOver }: MirrorResult, from: string, to: string): string[] {
  return [
    `${changed ? 'Took over' : 'Unchanged'}: ${to} can be changed, and ${from} is ${takenOver?.isOriginFrozen ? 'frozen' : 'not frozen'}`,
  ];
}

function mirrorLines(result: MirrorResult): (string | undefined)[] {
  const { changed, versions, addedTags, removedTags, uploadedBytes, copiedBytes } = result;
  if (!changed) return ['Unchanged: the mirror is up to date'];
  const news = [
    versions.length > 0 && count(versions.length, 'new version'),
    addedTags > 0 && count(addedTags, 'new tag'),
    removedTags > 0 && `${count(removedTags, 'tag')} removed`,
  ];
  const copied = copiedBytes > 0 && `copied ${size(copiedBytes)} inside the mirror`;
  return [`Mirrored: ${[...news, `sent ${size(uploadedBytes)}`, copied].filter(Boolean).join(', ')}`];
}
