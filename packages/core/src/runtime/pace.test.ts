import fs from 'node:fs';
import { yieldToEventLoop } from './pace';

test('a breath in an I/O callback lets a timer that is due run first', async () => {
  const timer = jest.fn();
  await new Promise((resolve) => {
    fs.stat('.', () => {
      setTimeout(timer, 1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      resolve(yieldToEventLoop());
    });
  });
  expect(timer).toHaveBeenCalledTimes(1);
});
