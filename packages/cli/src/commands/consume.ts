import { resolve } from 'node:path';
import { shortId } from '@snapset/core/basics';
import type { ConsumerEvent, ConsumerOptions, PullOptions, Snapshot } from '@snapset/snapset';
import type { Command } from 'commander';
import { define, type Flag } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { CHANNEL, COMMAND_TIMEOUT } from '../shared-flags';
import { count, errorFields, sentence, size, time } from '../text';
import { userCommand } from '../user-command';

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

type WatchFlags = Omit<ConsumerOptions<Snapshot>, 'url' | 'dir' | 'probe'> & {
  check?: string;
  exec?: string;
  probe?: string;
  commandTimeout?: string;
  listen?: string;
};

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
      ['--probe <command>', 'run every few seconds after a switch; if it fails, go back to the version before'],
      ['--probation <duration>', 'how long that lasts, and repeated deaths count too (default: 5m)'],
      COMMAND_TIMEOUT,
      ['--gc', "also collect the dataset's garbage"],
      ['--listen <[host:]port>', 'serve /readyz, /healthz, /metrics and POST /refresh (default host: 127.0.0.1)'],
      ['--max-staleness <duration>', 'fail /healthz after this long behind, or out of touch'],
      ['--report <name>', "write this worker's status to the dataset, and take part in waves"],
      ['--report-interval <duration>', 'between reports when nothing changes (default: 1m)'],
    ],
    examples: [`snapset watch s3://data/ranker /var/cache/ranker --exec 'nginx -s reload' --report "$HOSTNAME"`],
    action: ([url, dir], flags) => watch(session, url, dir, flags),
  });
}

async function watch(
  session: Session,
  url: string,
  dir: string,
  { check, exec, probe, commandTimeout, listen, ...flags }: WatchFlags,
): Promise<void> {
  const runCheck = check === undefined ? undefined : userCommand('--check', check, commandTimeout);
  const runExec = exec === undefined ? undefined : userCommand('--exec', exec, commandTimeout);
  const runProbe = probe === undefined ? undefined : userCommand('--probe', probe, commandTimeout);
  let replaced: string | undefined;
  const variablesFor = (snapshot: Snapshot, previous: string | undefined): Record<string, string | undefined> => ({
    VERSION: snapshot.version,
    PREVIOUS_VERSION: previous,
    CHANNEL: consumer.status().channel,
    URL: url,
    PATH: snapshot.dir,
    CURRENT: resolve(dir, 'current'),
  });
  // A run that was aborted takes a moment to die, and must not land after the next.
  const executions = library().serialQueue();
  const consumer = library().createConsumer<Snapshot>({
    ...flags,
    url,
    dir,
    onProgress: session.call.onProgress,
    onEvent(event) {
      if (event.type === 'switch') replaced = event.previous;
      show(session, event);
    },
    async load(snapshot, { signal }): Promise<Snapshot> {
      await runCheck?.(variablesFor(snapshot, consumer.status().version), signal);
      return snapshot;
    },
    afterSwitch:
      runExec &&
      ((snapshot, { signal, previous }) => executions(() => runExec(variablesFor(snapshot, previous), signal))),
    probe: runProbe && ((snapshot, _same, { signal }) => runProbe(variablesFor(snapshot, replaced), signal)),
  });

  const server = listen === undefined ? undefined : await library().serveStatus(consumer, listen);
  if (server) session.listening(server.url);
  const refresh = (): void => void consumer.refresh();
  process.on('SIGHUP', refresh);
  try {
    // It rejects only when stopped, which for this command is the normal end.
    await consumer.start({ signal: session.signal }).catch(() => {});
    await session.untilStopped();
  } finally {
    await Promise.all([consumer.stop(), server?.close(), executions(() => {})]);
    process.off('SIGHUP', refresh);
  }
}

function show(session: Session, event: ConsumerEvent): void {
  const at = new Date().toISOString();
  const line = `${time(at)} ${describe(event)}`;
  const isLog = event.type === 'error' || event.type === 'warning';
  if (event.type === 'waiting' && !session.json) session.note(line);
  else if (isLog && !session.json) session.log(line);
  else
    session.result({ ...event, ...(event.type === 'error' && { error: errorFields(event.error) }), at }, () => [line]);
}

function describe(event: ConsumerEvent): string {
  switch (event.type) {
    case 'switch':
      return `Switched to ${shortId(event.version)}${event.previous ? ` from ${shortId(event.previous)}` : ''}`;
    case 'staged':
      return `Staged ${shortId(event.version)}, to switch at ${time(event.activateAt)}`;
    case 'repair':
      return `Repaired ${shortId(event.version)}`;
    case 'collect':
      return event.where === 'local'
        ? `Removed the local copy of ${event.removed.map(shortId).join(', ')}`
        : `Collected ${count(event.removed.length, 'prefix', 'prefixes')} in the store`;
    case 'waiting':
      return event.message;
    case 'error':
      return `Error: ${sentence(event.error)}`;
    case 'warning':
      return `Warning: ${event.message}`;
  }
}
