import { shortId } from '@snapset/core/basics';
import type { PullOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { CHANNEL, COMMAND_TIMEOUT, type Flag } from '../shared-flags';
import { count, size } from '../text';
import { type WatchFlags, watch } from '../watch';

const FOLLOW: Flag[] = [
  CHANNEL,
  ['--version <version>', 'one fixed version, in place of a channel'],
  ['--include <glob>', 'fetch only what matches; repeatable', 'list'],
  ['--seed <dir>', 'another consumer folder to start from and to take chunks from'],
  ['--trust <keyfile>', 'accept only releases signed by this public key; repeatable', 'list'],
  ['--local-grace <duration>', 'keep a replaced version on disk this long (default: 1m)'],
  ['--max-size <size>', 'refuse a version that is larger, such as 3GiB'],
  ['--delete-foreign', 'delete an old version with whatever others have put in its folder'],
  ['--rehash', 'hash the local files, even those whose times show no change'],
];

export function addConsumeCommands(program: Command, session: Session): void {
  define<[string, string], PullOptions>(program, session, {
    usage: 'pull <url> <dir>',
    summary: "Bring <dir>/current to the channel's version, once",
    flags: FOLLOW,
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
    flags: [
      ...FOLLOW,
      ['--interval <duration>', 'between polls; SIGHUP polls at once (default: 10s)'],
      ['--check <command>', 'run on a version before the switch; if it fails, the old one stays'],
      ['--exec <command>', 'run after each switch, and again until it succeeds'],
      ['--probe <command>', 'run every few seconds after a switch; if it keeps failing, go back to the version before'],
      ['--probation <duration>', 'how long that lasts, and repeated deaths count too (default: 5m)'],
      ['--probe-grace <duration>', 'how long probes may fail in a row (default: 15s, or half the probation if less)'],
      COMMAND_TIMEOUT,
      ['--gc', "also collect the dataset's garbage"],
      ['--listen <[host:]port>', 'serve /readyz, /healthz, /metrics and POST /refresh (default host: 127.0.0.1)'],
      ['--max-staleness <duration>', 'fail /healthz after this long behind, or out of touch'],
      ['--report <name>', "write this worker's status to the dataset, and take part in waves"],
      ['--report-interval <duration>', 'between reports when nothing changes (default: 1m)'],
      ['--control', 'let the parent program load and unload, by JSON lines on stdin and stdout; --probe - asks it too'],
    ],
    examples: [`snapset watch s3://data/ranker /var/cache/ranker --exec 'nginx -s reload' --report "$HOSTNAME"`],
    action: ([url, dir], flags) => watch(session, url, dir, flags),
  });
}
