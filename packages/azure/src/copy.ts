import { setTimeout as delay } from 'node:timers/promises';
import type { BlockBlobClient } from '@azure/storage-blob';
import { reasonOf, SnapsetError, type StoreCopyOptions } from '@snapset/core';

const POLL_MS = 200;
/** Inside one account a copy ends at once as a rule. Azure promises nothing, and lets one stay pending for two weeks. */
const PATIENCE_MS = 5000;
/** How long a copy may show no progress if the caller cannot upload instead. */
const LONG_PATIENCE_MS = 30 * 60_000;

/** Copy Blob, which has no size limit and needs no token for the source. The source's headers come along. */
export async function copyBlob(
  from: BlockBlobClient,
  to: BlockBlobClient,
  metadata: Record<string, string>,
  { signal: abortSignal, onPending }: StoreCopyOptions,
): Promise<void> {
  const poller = await to.beginCopyFromURL(from.url, { metadata, abortSignal });
  if (poller.getResult()?.copyStatus === 'success') return;
  let progress = '';
  let movedAt = performance.now();
  for (;;) {
    const { copyStatus, copyStatusDescription, copyProgress = '' } = await to.getProperties({ abortSignal });
    if (copyStatus === 'success') return;
    if (copyStatus !== 'pending')
      throw notCopied(`ended as ${copyStatus}: ${reasonOf(copyStatusDescription ?? 'no reason was given')}`);
    if (copyProgress !== progress) movedAt = performance.now();
    progress = copyProgress;
    onPending?.();
    if (performance.now() - movedAt > (onPending ? LONG_PATIENCE_MS : PATIENCE_MS)) {
      await abortCopy(to, abortSignal);
      throw notCopied('stayed pending');
    }
    await delay(POLL_MS, undefined, { signal: abortSignal });
  }
}

/** While a copy is pending, nothing else can be written to its blob. If this fails, the next write says so. */
export async function abortCopy(blob: BlockBlobClient, abortSignal: AbortSignal | undefined): Promise<void> {
  const abort = async (): Promise<void> => {
    const { copyId } = await blob.getProperties({ abortSignal });
    if (copyId) await blob.abortCopyFromURL(copyId, { abortSignal });
  };
  await abort().catch(() => {});
}

function notCopied(what: string): SnapsetError {
  return new SnapsetError('unsupported', `Azure's copy of a blob ${what}`, {
    hint: 'Try again. A publish uploads the blob instead, but the commit of a draft cannot.',
  });
}
