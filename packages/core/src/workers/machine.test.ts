import { MIB, writeTree } from '../../../../test/support/trees';
import { limitsUnder, threadCount } from './machine';

const UNLIMITED = { cores: Infinity, memoryBytes: Infinity, addressSpaceBytes: Infinity };

test.each([
  [1, 4096, 0, 0],
  [2, 4096, 2, 1],
  [32, 65_536, 8, 8],
  [32, 300, 2, 2],
  [4, 128, 0, 0],
])('%d cores and %d MiB give %d threads, and a consumer %d', (cores, mib, threads, atLowPriority) => {
  const machine = { ...UNLIMITED, cores, memoryBytes: mib * MIB };
  expect(threadCount(machine, undefined, false)).toBe(threads);
  expect(threadCount(machine, undefined, true)).toBe(atLowPriority);
});

test.each([
  [2000, 0],
  [5200, 2],
  [Infinity, 4],
])('an address space of %d MiB allows %d of the 4 threads that were asked for', (mib, threads) => {
  expect(threadCount({ ...UNLIMITED, addressSpaceBytes: mib * MIB }, 4, false)).toBe(threads);
});

test.each([
  [{}, {}],
  [{ 'sys/fs/cgroup/cpu.max': 'max 100000\n', 'sys/fs/cgroup/memory.max': 'max\n' }, {}],
  [{ 'sys/fs/cgroup/cpu.max': '150000 100000\n' }, { cores: 1.5 }],
  [{ 'proc/self/cgroup': '0::/pod/app\n', 'sys/fs/cgroup/pod/cpu.max': '50000 100000\n' }, { cores: 0.5 }],
  [
    { 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '300000\n', 'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n' },
    { cores: 3 },
  ],
  [{ 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n', 'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n' }, {}],
  [
    {
      'proc/self/cgroup': '0::/job/task\n',
      'sys/fs/cgroup/job/memory.max': '500\n',
      'sys/fs/cgroup/job/task/memory.max': '900\n',
    },
    { memoryBytes: 500 },
  ],
  [{ 'proc/self/cgroup': '0::/job\n', 'sys/fs/cgroup/job/memory.high': '400\n' }, { memoryBytes: 400 }],
  [
    {
      'proc/self/cgroup': '5:cpu,cpuacct:/\n4:memory:/slurm/job/step\n',
      'sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes': '700\n',
    },
    { memoryBytes: 700 },
  ],
  [
    { 'proc/self/limits': 'Max address space         2048000000    unlimited    bytes\n' },
    { addressSpaceBytes: 2_048_000_000 },
  ],
  [{ 'proc/self/limits': 'Max address space         unlimited    unlimited    bytes\n' }, {}],
])('the limits are read from %j', (files, limits) => {
  expect(limitsUnder(writeTree(files))).toEqual({ ...UNLIMITED, ...limits });
});
