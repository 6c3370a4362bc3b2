import type { TaskName } from '../transfer/tasks';

/** These wait for the network, so a thread runs them beside the others. The rest take turns. */
export function isWaitingTask(name: TaskName): boolean {
  return name === 'sendRequest' || name === 'receiveBody';
}
