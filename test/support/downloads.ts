import { setImmediate as turn } from 'node:timers/promises';
import { GAUGE, newGauge } from '../../packages/core/src/http/gauge';
import { receiveBody, sendRequest } from '../../packages/core/src/http/thread-tasks';

/** A thread's GET, made on this one. It reads in buffers of these sizes, over and over, and stops after `most` bytes. */
export async function get(url, { bundles = [], sizes = [3], most = Number.POSITIVE_INFINITY } = {}) {
  const [memory, gauge, pieces] = [{}, newGauge(), []];
  const request = { url, path: '/a//../%2f?b', method: 'GET', headers: { range: 'bytes=0-' } };
  try {
    const { statusCode } = await sendRequest({ request, bundles, gauge }, [], memory);
    for (let total = 0, isEnd = false; !isEnd && total < most; await turn()) {
      const into = Buffer.from(new SharedArrayBuffer(sizes[pieces.length % sizes.length]));
      const count = await receiveBody(undefined, [into], memory);
      pieces.push(into.subarray(0, count));
      [total, isEnd] = [total + count, count < into.length];
    }
    return { statusCode, body: Buffer.concat(pieces).toString('latin1'), counted: gauge[GAUGE.received] };
  } finally {
    memory.close();
  }
}
