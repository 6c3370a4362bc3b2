import os from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { bestEffort } from '../disk/files';
import { asBuffer } from '../runtime/bytes';
import { allowBlocking } from '../runtime/pace';
import { serializeError, type WorkerRequest, type WorkerResponse } from './messages';
import { runTask, type SequenceState, type Tasks } from './task-runner';

/** This niceness gives a thread a third of an ordinary thread's share of a busy core. */
const LOW_PRIORITY = 5;

/** The main loop of a worker thread. */
export function serveTasks(tasks: Tasks): void {
  const port = parentPort as MessagePort;
  const sequences = new Map<number, SequenceState>();
  let queue = Promise.resolve();

  function handle(request: WorkerRequest): void {
    if ('closeSequence' in request) {
      sequences.get(request.closeSequence)?.close?.();
      sequences.delete(request.closeSequence);
      return;
    }
    const { id, sequence, isWaiting } = request;
    const state = sequence === undefined ? {} : (sequences.get(sequence) ?? {});
    if (sequence !== undefined) sequences.set(sequence, state);
    const run = (): Promise<void> =>
      runTask(tasks, { ...request, buffers: request.buffers.map(asBuffer) }, state).then(
        (output) => port.postMessage({ id, output } satisfies WorkerResponse),
        (error) => port.postMessage({ id, failure: serializeError(error) } satisfies WorkerResponse),
      );
    if (isWaiting) void run();
    else queue = queue.then(run);
  }

  // Only on Linux does a priority belong to the thread. Elsewhere this would slow the whole application.
  if (workerData.lowPriority && process.platform === 'linux')
    bestEffort(() => os.setPriority(os.getPriority() + LOW_PRIORITY));
  allowBlocking();
  port.on('message', handle);
  port.postMessage('ready' satisfies WorkerResponse);
}
