import { systemRuntime } from '../runtime/system';
import { Limits } from './limits';

test('datasets share the turns, but each may always have one', async () => {
  const limits = new Limits(systemRuntime, { concurrency: 2 });
  const [large, small] = [{}, {}];
  const entered = [];
  const leaves = [large, large, large, small, small].map((user, n) =>
    limits.enter(user).then((leave) => entered.push(n) && leave),
  );
  (await leaves[3])();
  await leaves[4];
  expect(entered).toEqual([0, 1, 3, 4]);
  for (const n of [0, 4]) (await leaves[n])();
  await leaves[2];
});

test('datasets share the rate', async () => {
  const waits = [];
  const runtime = { ...systemRuntime, elapsed: () => 0, setTimer: (ms) => waits.push(ms) && (() => {}) };
  const limits = new Limits(runtime, { maxRate: 1000 });
  for (const _dataset of [1, 2]) void limits.pace(1000);
  expect(waits).toEqual([950, 1950]);
});
