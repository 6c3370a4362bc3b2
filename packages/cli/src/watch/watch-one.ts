import { serveStatus } from '@snapset/core';
import type { Session } from '../session';
import { Parent } from './parent';
import { createWorker, type WorkerFlags } from './worker';

export type WatchFlags = WorkerFlags & { listen?: string; control?: boolean };

export async function watchOne(session: Session, url: string, dir: string, given: WatchFlags): Promise<void> {
  const { listen, control, ...flags } = given;
  const { streams } = session;
  const parent = control ? new Parent(dir, streams.stdin, (message) => session.result(message, () => [])) : undefined;
  const worker = createWorker(session, { url, dir, flags, parent });
  const { consumer } = worker;
  const server = listen === undefined ? undefined : await serveStatus(consumer, listen);
  if (server) session.listening(server.url);
  const refresh = (): void => void consumer.refresh();
  process.on('SIGHUP', refresh);
  worker.start();
  // A parent that goes without a word may have died of a version. To a rollout and a probation, so has this worker.
  const gone = (): void => {
    if (!session.signal.aborted) void consumer.stopAsDead();
    session.stop();
  };
  parent?.listen(consumer, { stop: () => session.stop(), gone });
  // A write may find the parent gone before a read does. The usual listener then exits at once.
  if (parent) streams.stdout.prependListener('error', gone);
  await session.untilStopped();
  const stopping = worker.stop();
  const hangingUp = parent?.close();
  await Promise.all([stopping, server?.close()]);
  process.off('SIGHUP', refresh);
  await hangingUp;
}
