import { GC, PUBLISH } from '@snapset/core/options';
import type { GcOptions, PublishOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import { type CommitFlags, commitOptions, gcLine, publishLines } from '../publishing';
import type { Session } from '../session';

export function addPublishCommands(program: Command, session: Session): void {
  define<[string, string], CommitFlags<PublishOptions>>(program, session, {
    usage: 'publish <source> <url>',
    summary: 'Publish a folder, a file, or objects in a bucket, as a new version',
    options: PUBLISH,
    examples: [
      'snapset publish ./out s3://data/ranker -m nightly --max-shrink 20%',
      'snapset publish s3://jobs/run-17/ s3://data/ranker --require _SUCCESS',
    ],
    async action([source, url], flags) {
      const { source: items } = session.callbacks;
      const result = await library().publish(items ?? source, url, {
        ...commitOptions<PublishOptions>(session, flags, url, items ? undefined : source),
        ...session.call,
      });
      session.warn(result.warnings);
      session.result(result, publishLines);
    },
  });

  define<[string], GcOptions>(program, session, {
    usage: 'gc <url>',
    summary: 'Delete the versions that are past retention, and abandoned uploads',
    options: GC,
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
