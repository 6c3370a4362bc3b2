import { isWorthThreads, type TransferContext } from '../context';
import { type CacheSettings, ScanCache } from './scan-cache';
import type { SourceSettings } from './source';

/** Starts the threads while a folder is still being listed, unless its cache may leave them nothing to read. */
export function headStart(settings: CacheSettings, transfer: TransferContext): SourceSettings['onLocalFile'] {
  const work = { bytes: 0, files: 0 };
  return (local, size) => {
    if (size === 0 || isWorthThreads(work)) return;
    work.bytes += size;
    work.files++;
    if (isWorthThreads(work) && !ScanCache.isUsable(local, settings)) transfer.prepareFor(work);
  };
}
