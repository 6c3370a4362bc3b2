// A consumer that runs the user's commands, and prints what happens.
import { resolve } from 'node:path';
import { invalidInput, type Limits, type PollingConsumer, serialQueue } from '@snapset/core';
import type { ConsumerOptions, Snapshot } from '@snapset/snapset';
import { openConsumer } from '../../../snapset/src/open-consumer';
import { ProgressDisplay } from '../progress';
import type { Session } from '../session';
import { type UserCommand, userCommand } from '../user-command';
import { ASK_THE_PARENT, type HookVariables } from '../variables';
import { showEvent } from './events';
import type { Parent } from './parent';

export type WorkerFlags = Omit<ConsumerOptions<Snapshot>, 'url' | 'dir' | 'probe'> & {
  check?: string;
  exec?: string;
  probe?: string;
  commandTimeout?: string;
};

export interface WorkerSettings {
  url: string;
  dir: string;
  flags: WorkerFlags;
  /** The dataset's name, if it is one of several. */
  name?: string;
  limits?: Limits;
  parent?: Parent;
}

export interface Worker {
  consumer: PollingConsumer<Snapshot>;
  start(): void;
  /** Resolves once its commands have ended too. */
  stop(): Promise<void>;
}

export function createWorker(session: Session, { url, dir, flags, name, limits, parent }: WorkerSettings): Worker {
  const { check, exec, probe, commandTimeout, ...options } = flags;
  if (!parent && probe === ASK_THE_PARENT)
    throw invalidInput('--probe - asks a parent program', 'Add --control, or give a command.');
  const { streams } = session;
  const hookEnvironment = session.hookEnvironment?.forDataset(url);
  const commandOf = (flag: string, text: string | undefined): UserCommand | undefined =>
    text === undefined ? undefined : userCommand({ streams, hookEnvironment }, flag, text, commandTimeout);
  const runCheck = commandOf('--check', check);
  const runExec = commandOf('--exec', exec);
  const runProbe = commandOf('--probe', probe);
  let replaced: string | undefined;
  const variablesFor = (snapshot: Snapshot, previous: string | undefined): HookVariables => ({
    VERSION: snapshot.version,
    PREVIOUS_VERSION: previous,
    CHANNEL: consumer.status().channel,
    URL: url,
    DATASET: name ?? null,
    PATH: snapshot.dir,
    CURRENT: resolve(dir, 'current'),
  });
  // A run that was aborted takes a moment to die, and must not land after the next.
  const executions = serialQueue();
  const isOneOfMany = name !== undefined && !session.quiet;
  const consumer = openConsumer<Snapshot>(
    {
      ...options,
      url,
      dir,
      heartbeat: parent && ((signal) => parent.heartbeat(signal)),
      onProgress: isOneOfMany ? new ProgressDisplay(streams.stderr, name).update : session.call.onProgress,
      onEvent(event) {
        if (event.type === 'switch') replaced = event.previous;
        if (!parent || event.type !== 'switch') return showEvent(session, event, { dataset: name });
        // `use` calls back at once, so the line keeps its place among the others.
        consumer.use((snapshot) => showEvent(session, event, { load: parent.loadOf(snapshot) })).catch(() => {});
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
    },
    limits,
  );
  return {
    consumer,
    // Unless stopped, a start never gives up.
    start: () => void consumer.start().catch(() => {}),
    async stop(): Promise<void> {
      await consumer.stop();
      await executions(() => {});
    },
  };
}
