// What this process may use. In a container or a batch job that is less than the machine has.
import fs from 'node:fs';
import os from 'node:os';
import { dirname, join } from 'node:path';
import { bestEffort } from '../disk/files';

const MIB = 1024 * 1024;
/** With more threads than this, the calling thread is the limit, and each one costs memory. */
const MAX_DEFAULT_THREADS = 8;
const MEMORY = { reservedBytes: 192 * MIB, bytesPerThread: 48 * MIB };
/** V8 and malloc reserve far more addresses than they use, and V8 ends the process if it cannot have them. */
const ADDRESS_SPACE = { reservedBytes: 3072 * MIB, bytesPerThread: 1024 * MIB };

export interface Machine {
  cores: number;
  memoryBytes: number;
  /** The limit that `ulimit -v` sets. */
  addressSpaceBytes: number;
}

let known: Machine | undefined;

export function thisMachine(): Machine {
  if (known) return known;
  const limits = limitsUnder('/');
  known = {
    ...limits,
    cores: Math.min(os.availableParallelism(), Math.ceil(limits.cores)),
    memoryBytes: Math.min(os.totalmem(), limits.memoryBytes, process.constrainedMemory() || Infinity),
  };
  return known;
}

/** `wanted` is the user's limit, if there is one. At low priority, the default leaves one core to the application. */
export function threadCount(machine: Machine, wanted: number | undefined, lowPriority: boolean): number {
  const fitting = (bytes: number, { reservedBytes, bytesPerThread }: typeof MEMORY): number =>
    Math.max(Math.floor((bytes - reservedBytes) / bytesPerThread), 0);
  const { cores, memoryBytes, addressSpaceBytes } = machine;
  // With one core, a thread would only add its own cost.
  const usableCores = cores < 2 ? 0 : cores - Number(lowPriority);
  const byDefault = Math.min(usableCores, MAX_DEFAULT_THREADS, fitting(memoryBytes, MEMORY));
  return Math.min(wanted ?? byDefault, fitting(addressSpaceBytes, ADDRESS_SPACE));
}

/** The lowest limits of this process's control group and of those above it, which Node does not all look at. */
export function limitsUnder(root: string): Machine {
  const read = (...path: string[]): string => bestEffort(() => fs.readFileSync(join(root, ...path), 'utf8')) ?? '';
  const lowest = (values: number[]): number => Math.min(...values.filter((value) => value > 0));
  const membership = read('proc/self/cgroup');
  /** The folders of a group and its ancestors. In cgroup v2 the controller has no name. */
  const groupsOf = (controller: string): string[] => {
    const line = new RegExp(`^\\d+:(?:\\w+,)*${controller}(?:,\\w+)*:(/.*)$`, 'm');
    const groups = [line.exec(membership)?.[1] ?? '/'];
    while (groups[0] !== '/') groups.unshift(dirname(groups[0] as string));
    return groups.map((group) => join('sys/fs/cgroup', controller, group));
  };
  const quotas = [
    ...groupsOf('').map((group) => read(group, 'cpu.max').split(' ')),
    ...groupsOf('cpu').map((group) => [read(group, 'cpu.cfs_quota_us'), read(group, 'cpu.cfs_period_us')]),
  ];
  const memoryLimits = [
    ...groupsOf('').flatMap((group) => [read(group, 'memory.max'), read(group, 'memory.high')]),
    ...groupsOf('memory').map((group) => read(group, 'memory.limit_in_bytes')),
  ];
  return {
    cores: lowest(quotas.map(([quota, period]) => Number(quota) / Number(period))),
    memoryBytes: lowest(memoryLimits.map(Number)),
    addressSpaceBytes: lowest([Number(/^Max address space +(\d+)/m.exec(read('proc/self/limits'))?.[1])]),
  };
}
