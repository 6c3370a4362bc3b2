import { setImmediate as turn } from 'node:timers/promises';
import { newProgress, PROGRESS } from '../../packages/core/src/http/request-progress';
import { HTTP_TASKS } from '../../packages/core/src/http/thread-tasks';
import { resolveTlsSettings } from '../../packages/core/src/http/tls-settings';

const ids = new Map();

/** A thread's large GET, made on this one. It reads in buffers of these sizes, over and over, and stops after `most` bytes. */
export async function get(origin, { bundles = [], sizes = [3], most = Number.POSITIVE_INFINITY, headers = {} } = {}) {
  const state = {};
  const progress = newProgress();
  const pieces = [];
  const path = '/a//../%2f?b';
  const request = { origin, path, method: 'GET', headers: { range: 'bytes=0-', ...headers }, expectedBytes: 2 ** 30 };
  const tls = origin.startsWith('https:') ? resolveTlsSettings(bundles) : undefined;
  const name = JSON.stringify([Boolean(tls), bundles]);
  if (!ids.has(name)) ids.set(name, -1 - ids.size);
  try {
    const settings = { id: ids.get(name), tls };
    const { statusCode } = await HTTP_TASKS.sendRequest({ request, settings, progress }, [], state);
    for (let total = 0, isEnd = false; !isEnd && total < most; await turn()) {
      const into = Buffer.from(new SharedArrayBuffer(sizes[pieces.length % sizes.length]));
      const count = await HTTP_TASKS.fillFromBody(undefined, [into], state);
      pieces.push(into.subarray(0, count));
      total += count;
      isEnd = count < into.length;
    }
    return { statusCode, body: Buffer.concat(pieces).toString('latin1'), counted: progress[PROGRESS.received] };
  } finally {
    state.close();
  }
}
