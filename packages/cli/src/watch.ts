import { resolve } from 'node:path';
import type { InternalConsumerSettings } from '@snapset/core';
import { invalidInput, shortId } from '@snapset/core/basics';
import type { ConsumerEvent, ConsumerOptions, Snapshot } from '@snapset/snapset';
import { library } from './library';
import type { Session } from './session';
import { count, errorFields, sentence, time } from './text';
import { type UserCommand, userCommand } from './user-command';
import { ASK_THE_PARENT, type HookVariables } from './variables';

export type WatchFlags = Omit<ConsumerOptions<Snapshot>, 'url' | 'dir' | 'probe'> & {
  check?: string;
  exec?: string;
  probe?: string;
  commandTimeout?: string;
  listen?: string;
  control?: boolean;
};

export async function watch(session: Session, url: string, dir: string, given: WatchFlags): Promise<void> {
  const { check, exec, probe, commandTimeout, listen, control, ...flags } = given;
  if (!control && probe === ASK_THE_PARENT)
    throw invalidInput('--probe - asks a parent program', 'Add --control, or give a command.');
  const parent = control ? new (library().Parent)(dir, (message) => session.result(message, () => [])) : undefined;
  const commandOf = (flag: string, text: string | undefined): UserCommand | undefined =>
    text === undefined ? undefined : userCommand(session, flag, text, commandTimeout);
  const runCheck = commandOf('--check', check);
  const runExec = commandOf('--exec', exec);
  const runProbe = commandOf('--probe', probe);
  let replaced: string | undefined;
  const variablesFor = (snapshot: Snapshot, previous: string | undefined): HookVariables => ({
    VERSION: snapshot.version,
    PREVIOUS_VERSION: previous,
    CHANNEL: consumer.status().channel,
    URL: url,
    PATH: snapshot.dir,
    CURRENT: resolve(dir, 'current'),
  });
  // A run that was aborted takes a moment to die, and must not land after the next.
  const executions = library().serialQueue();
  const internal: InternalConsumerSettings = {
    heartbeat: parent && ((signal) => parent.heartbeat(signal)),
  };
  const consumer = library().createConsumer<Snapshot>({
    ...flags,
    ...internal,
    url,
    dir,
    onProgress: session.call.onProgress,
    onEvent(event) {
      if (event.type === 'switch') replaced = event.previous;
      if (!parent || event.type !== 'switch') return show(session, event);
      // `use` calls back at once, so the line keeps its place among the others.
      consumer.use((snapshot) => show(session, event, { load: parent.loadOf(snapshot) })).catch(() => {});
    },
    async load(snapshot, { signal }): Promise<Snapshot> {
      await runCheck?.(variablesFor(snapshot, consumer.status().version), signal);
      await parent?.load(snapshot, signal);
      return snapshot;
    },
    unload: (snapshot) => parent?.unload(snapshot),
    afterSwitch:
      runExec &&
      ((snapshot, { signal, previous }) => executions(() => runExec(variablesFor(snapshot, previous), signal))),
    probe:
      runProbe &&
      ((snapshot, _same, { signal }) =>
        probe === ASK_THE_PARENT
          ? parent?.probe(snapshot, signal)
          : runProbe(variablesFor(snapshot, replaced), signal)),
  });

  const server = listen === undefined ? undefined : await library().serveStatus(consumer, listen);
  if (server) session.listening(server.url);
  const refresh = (): void => void consumer.refresh();
  process.on('SIGHUP', refresh);
  // Unless stopped, a start never gives up.
  consumer.start().catch(() => {});
  // A parent that goes without a word may have died of a version. To a rollout and a probation, so must this process.
  const gone = (): void => {
    library().countExitAsDeath();
    process.exit(0);
  };
  parent?.listen(consumer, { stop: () => session.stop(), gone });
  // A write may find the parent gone before a read does. The usual listener then exits with 0.
  if (parent) process.stdout.prependListener('error', () => session.signal.aborted || library().countExitAsDeath());
  await session.untilStopped();
  const stopping = consumer.stop();
  parent?.close();
  await Promise.all([stopping, server?.close()]);
  await executions(() => {});
  process.off('SIGHUP', refresh);
}

function show(session: Session, event: ConsumerEvent, more?: object): void {
  const at = new Date().toISOString();
  const line = `${time(at)} ${describe(event)}`;
  const isLog = event.type === 'error' || event.type === 'warning';
  if (event.type === 'waiting' && !session.json) session.note(line);
  else if (isLog && !session.json) session.log(line);
  else
    session.result(
      { ...event, ...(event.type === 'error' && { error: errorFields(event.error) }), ...more, at },
      () => [line],
    );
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
