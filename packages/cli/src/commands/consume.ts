import { invalidInput, shortId } from '@snapset/core/basics';
import { PULL, WATCH, WATCH_CONFIG } from '@snapset/core/options';
import type { PullOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { count, size } from '../text';
import type { WatchFlags } from '../watch/watch-one';

export function addConsumeCommands(program: Command, session: Session): void {
  define<[string, string], PullOptions>(program, session, {
    usage: 'pull <url> <dir>',
    summary: "Bring <dir>/current to the channel's version, once",
    options: PULL,
    examples: ['snapset pull s3://data/ranker /var/cache/ranker'],
    async action([url, dir], flags) {
      const result = await library().pull(url, dir, { ...flags, ...session.call });
      session.warn(result.warnings);
      session.result(result, ({ version, changed, path, files, bytes, downloadedBytes = 0, sources = [] }) => [
        changed
          ? `Pulled ${shortId(version)} to ${path}: ${count(files, 'file')}, ${size(bytes)} (${size(downloadedBytes)} downloaded)`
          : `Unchanged: ${path} already has ${shortId(version)}`,
        ...(changed && sources.length > 1 ? sources.map((source) => `  ${size(source.bytes)} from ${source.url}`) : []),
      ]);
    },
  });

  define<[string?, string?], WatchFlags & { config?: string; dryRun?: boolean }>(program, session, {
    usage: 'watch [url] [dir]',
    forms: ['<url> <dir>', '--config <file>'],
    summary: "Keep <dir>/current at the channel's version, until stopped",
    options: WATCH,
    inPlaceOfUrl: WATCH_CONFIG,
    examples: [
      `snapset watch s3://data/ranker /var/cache/ranker --exec 'nginx -s reload' --report "$HOSTNAME"`,
      'snapset watch --config /etc/snapset/snapset.yaml',
    ],
    action([url, dir], { config, dryRun, ...flags }) {
      const remedy = 'Give a URL and a folder, or else --config.';
      if (config !== undefined && url !== undefined) throw invalidInput('Both --config and a URL were given', remedy);
      if (config !== undefined) return library().watchMany(session, config, { ...flags, dryRun });
      if (url === undefined || dir === undefined)
        throw invalidInput(`missing required argument '${url === undefined ? 'url' : 'dir'}'`, remedy);
      if (dryRun) throw invalidInput('--dry-run checks the file of --config', 'Add --config, or leave it out.');
      return library().watchOne(session, url, dir, flags);
    },
  });
}
