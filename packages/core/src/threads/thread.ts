// The program of each worker thread. It is built into a file of its own, and imports little so as to start quickly.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { allowBlocking } from '../runtime/pace';
import { type Answer, asBuffer, failureOf, memoryOf, type Order } from './messages';
import { type Memory, runTask } from './tasks';

const port = parentPort as MessagePort;
const lanes = new Map<number, Memory>();
let turn = Promise.resolve();

async function obey(order: Order): Promise<void> {
  if ('closeLane' in order) return void lanes.delete(order.closeLane);
  const { id, name, input, buffers, lane } = order;
  const memory = lane === undefined ? {} : (lanes.get(lane) ?? {});
  if (lane !== undefined) lanes.set(lane, memory);
  const outcome = await runTask(name, input, buffers.map(asBuffer), memory).then(
    (output) => ({ output }),
    (error) => ({ failure: failureOf(error) }),
  );
  port.postMessage({ id, buffers, ...outcome } satisfies Answer, memoryOf(buffers));
}

allowBlocking();
port.on('message', (order: Order) => {
  turn = turn.then(() => obey(order));
});
port.postMessage('ready' satisfies Answer);
