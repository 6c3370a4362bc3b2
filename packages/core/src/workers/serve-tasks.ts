// The program of each worker thread. It is built into a file of its own, and imports little so as to start quickly.
import os from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { bestEffort } from '../disk/files';
import { asBuffer } from '../runtime/bytes';
import { allowBlocking } from '../runtime/pace';
import { type Memory, runTask } from '../transfer/tasks';
import { type Answer, failureOf, type Order } from './messages';
import { isWaitingTask } from './task-kinds';

/** A third of an ordinary thread's share of a busy core. */
const POLITENESS = 5;

const port = parentPort as MessagePort;
const lanes = new Map<number, Memory>();
let turn = Promise.resolve();

function obey(order: Order): void {
  if ('closeLane' in order) {
    lanes.get(order.closeLane)?.close?.();
    lanes.delete(order.closeLane);
    return;
  }
  const { id, name, input, buffers, lane } = order;
  const memory = lane === undefined ? {} : (lanes.get(lane) ?? {});
  if (lane !== undefined) lanes.set(lane, memory);
  const run = (): Promise<void> =>
    runTask(name, input, buffers.map(asBuffer), memory).then(
      (output) => port.postMessage({ id, output } satisfies Answer),
      (error) => port.postMessage({ id, failure: failureOf(error) } satisfies Answer),
    );
  if (isWaitingTask(name)) void run();
  else turn = turn.then(run);
}

// The application goes first. Only on Linux is a priority the thread's own, and not the whole process's.
if (workerData.isPolite && process.platform === 'linux')
  bestEffort(() => os.setPriority(os.getPriority() + POLITENESS));
allowBlocking();
port.on('message', obey);
port.postMessage('ready' satisfies Answer);
