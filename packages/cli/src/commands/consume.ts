import { shortId } from '@snapset/core/basics';
import { PULL, WATCH } from '@snapset/core/options';
import type { PullOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { count, size } from '../text';
import { type WatchFlags, watch } from '../watch';

export function addConsumeCommands(program: Command, session: Session): void {
  define<[string, string], PullOptions>(program, session, {
    usage: 'pull <url> <dir>',
    summary: "Bring <dir>/current to the channel's version, once",
    options: PULL,
    examples: ['snapset pull s3://data/ranker /var/cache/ranker'],
    async action([url, dir], flags) {
      const result = await library().pull(url, dir, { ...flags, ...session.call });
      session.warn(result.warnings);
      session.result(result, ({ version, changed, path, files, bytes, fetchedBytes }) => [
        changed
          ? `Pulled ${shortId(version)} to ${path}: ${count(files, 'file')}, ${size(bytes)} (${size(fetchedBytes)} fetched)`
          : `Unchanged: ${path} already has ${shortId(version)}`,
      ]);
    },
  });

  define<[string, string], WatchFlags>(program, session, {
    usage: 'watch <url> <dir>',
    summary: "Keep <dir>/current at the channel's version, until stopped",
    options: WATCH,
    examples: [`snapset watch s3://data/ranker /var/cache/ranker --exec 'nginx -s reload' --report "$HOSTNAME"`],
    action: ([url, dir], flags) => watch(session, url, dir, flags),
  });
}
