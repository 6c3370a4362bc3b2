import { Crew, isWorthThreads } from '../../workers/task-runner';
import { type CacheSettings, ScanCache } from './scan-cache';
import type { SourceSettings } from './source';

/** Has threads start while a folder is still being listed. Not if it has a cache, which may leave them nothing to read. */
export function headStart(settings: CacheSettings, threads: number | undefined): SourceSettings['onLocalFile'] {
  const work = { bytes: 0, files: 0 };
  return (local, size) => {
    if (size === 0 || isWorthThreads(work)) return;
    work.bytes += size;
    work.files++;
    if (isWorthThreads(work) && !ScanCache.isUsable(local, settings))
      Crew.startThreadsFor({ threads, leaveACore: false }, work);
  };
}
