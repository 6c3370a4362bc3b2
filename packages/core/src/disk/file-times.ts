import fs from 'node:fs';
import { bestEffort } from './files';

/**
 * The Linux file systems on which any write changes a file's times, by their numbers in statfs(2). A RAM disk misses
 * writes through a memory map, an image gives every build the same times, and network and FUSE mounts cache or invent them.
 */
const SOUND_FILE_SYSTEMS = {
  ext4: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  overlay: 0x794c7630,
};

/** Whether the times of the file at this path show every change. Other systems do not name their file systems this way. */
export function hasSoundTimes(path: string): boolean {
  if (process.platform !== 'linux') return true;
  const type = bestEffort(() => fs.statfsSync(path, { bigint: true }).type) ?? 0n;
  return Object.values(SOUND_FILE_SYSTEMS).includes(Number(BigInt.asUintN(32, type)));
}
