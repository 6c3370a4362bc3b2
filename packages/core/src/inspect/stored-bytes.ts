import type { Manifest } from '../format/manifest';
import { sumOf } from '../format/tree';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';

/** The size of the committed prefixes and their lenders. Only those of publishers that did not record it are listed. */
export async function datasetBytes(store: ReliableStore, manifest: Manifest, signal?: AbortSignal): Promise<number> {
  const sizes = new Map<string, number>();
  await forEachParallel(manifest.versions, { concurrency: 8, signal }, async (version, signal) => {
    const { prefix, storedBytes, layout, bytes, index, lenders = [] } = version;
    for (const lender of lenders) sizes.set(lender.prefix, lender.storedBytes);
    const known = storedBytes ?? (layout === 'files' ? bytes + index.size : undefined);
    sizes.set(prefix, known ?? sumOf(await store.list(`${prefix}/`, { signal }), ({ size }) => size));
  });
  return sumOf(sizes.values(), (size) => size);
}
