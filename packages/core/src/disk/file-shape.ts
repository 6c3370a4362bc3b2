import type fs from 'node:fs';

export interface FileShape {
  size: number;
  executable: boolean;
}

export function hasFileShape({ size, executable }: FileShape, stats: fs.Stats | fs.BigIntStats): boolean {
  const isExecutable = (Number(stats.mode) & 0o100) !== 0;
  return stats.isFile() && Number(stats.size) === size && isExecutable === executable;
}
