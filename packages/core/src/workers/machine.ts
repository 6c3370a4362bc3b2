// What this process may use. In a container that is less than the machine has.
import fs from 'node:fs';
import os from 'node:os';
import { dirname, join } from 'node:path';
import { bestEffort } from '../disk/files';
import { MIB } from '../format/limits';

/** Past this, the calling thread is the limit, and each more costs memory. */
const MOST_THREADS = 8;
const MEMORY = { reservedBytes: 192 * MIB, bytesAThread: 48 * MIB };

export interface Machine {
  cores: number;
  memoryBytes: number;
}

let known: Machine | undefined;

export function thisMachine(): Machine {
  known ??= {
    cores: Math.min(os.availableParallelism(), Math.ceil(cpuQuota('/'))),
    memoryBytes: Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY),
  };
  return known;
}

/** With one core, a thread would only add its own cost. */
export function defaultThreads({ cores, memoryBytes }: Machine, { leaveACore }: { leaveACore: boolean }): number {
  const affordable = Math.floor((memoryBytes - MEMORY.reservedBytes) / MEMORY.bytesAThread);
  return cores < 2 ? 0 : Math.max(Math.min(leaveACore ? cores - 1 : cores, MOST_THREADS, affordable), 0);
}

/** In cores: the lowest limit of this process's control group and those above it. Node 20 does not look. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string => bestEffort(() => fs.readFileSync(join(root, ...path), 'utf8')) ?? '';
  const limits = [['cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((name) => read('sys/fs/cgroup/cpu', name))];
  for (let group = /^0::(\/.*)$/m.exec(read('proc/self/cgroup'))?.[1] ?? '/'; ; group = dirname(group)) {
    limits.push(read('sys/fs/cgroup', group, 'cpu.max').split(' '));
    if (group === '/') break;
  }
  return Math.min(...limits.map(([quota, period]) => Number(quota) / Number(period)).filter((cores) => cores > 0));
}
