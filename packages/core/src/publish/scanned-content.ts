import { MIB } from '../format/limits';
import type { Manifest } from '../format/manifest';
import { newBytes, type Tree, totalsOf } from '../format/tree';
import type { Layout } from '../format/version-index';
import { both } from '../runtime/concurrency';
import { track } from '../runtime/progress';
import type { ReliableStore } from '../stores/reliable-store';
import type { StoredVersion } from '../transfer/read/stored-version';
import { ChunkSupply } from '../transfer/write/chunk-supply';
import type { Scan } from '../transfer/write/scan';
import { patchedTree, wholeTree } from './compose';
import type { Destination, ReadContent } from './content';
import type { Fill, Filled } from './fill';
import { type DeltaFill, fillDeltas } from './fill-deltas';
import { fillFiles } from './fill-files';
import { carryPacks, fillPacks } from './fill-packs';
import type { PublishSettings } from './options';
import { packingWork } from './packing-work';

/** Up to here, making deltas beside the upload saves round trips. Past it, the buffers of both would be held at once. */
const SIDE_BY_SIDE_BYTES = 64 * MIB;

/** Whether every chunk is simply packed, so that nothing needs to know the chunks before the upload. */
export function packsFromScratch(manifest: Manifest | undefined, settings: PublishSettings): boolean {
  const hasNoBase = settings.full || !manifest?.versions.length;
  return hasNoBase && !settings.patch && !settings.dryRun && (settings.layout ?? manifest?.layout) !== 'files';
}

/** A source, by itself or as a patch on an earlier version. */
export function scannedContent(scan: Scan, settings: PublishSettings): ReadContent {
  let attempts = 0;
  return async (under, earlier, manifest) => {
    if (attempts++ > 0 || !packsFromScratch(manifest, settings)) await scan.cutNow(settings.signal);
    const patched = settings.patch && under ? await earlier.open(under) : undefined;
    const tree = settings.patch
      ? await patchedTree(scan, patched?.index, settings.remove, settings.allowEmpty)
      : await wholeTree(scan);
    return {
      tree,
      source: scan.source.local,
      patched: patched?.index,
      workAgainst: (base) => packingWork(tree, base, settings.compress, scan.uncutBytes),
      fill: (destination) =>
        fillWithDeltas(fillOf({ tree, scan, patched }, destination, settings), destination, (fill) =>
          fillLayout(fill, destination),
        ),
      confirm: (signal) => scan.confirm({ signal, dryRun: settings.dryRun }),
    };
  };
}

export function fillOf(
  { tree, scan, patched }: { tree: Tree; scan: Scan; patched?: StoredVersion & { store?: ReliableStore } },
  { layout, writer, base, deltas, signal }: Destination,
  settings: Pick<PublishSettings, 'compress' | 'onProgress'>,
): Fill {
  return {
    tree,
    writer,
    base,
    signal,
    supply: new ChunkSupply(writer, scan, patched),
    compression: settings.compress,
    mayHaveDelta: (chunk) => deltas.some((each) => each.mayMake(chunk)),
    advance: track(settings, 'upload', bytesToFill(tree, layout, scan)),
  };
}

/** Repeated chunks are not counted, unless they are uploaded again or are not known yet. */
function bytesToFill(tree: Tree, layout: Layout, scan: Scan): number {
  return layout === 'files' || scan.uncutBytes > 0 ? totalsOf(tree.entries).bytes : newBytes(tree, undefined);
}

export function fillLayout(fill: Fill, { layout, fullCopy, warnings }: Destination): Promise<Filled> {
  if (layout === 'files') return fillFiles(fill);
  const inFull = (): Promise<Filled> => fillPacks(fill, layout === 'packed' ? layout : 'shared');
  const { base } = fill;
  if (!fullCopy || !base) return inFull();
  const reuse: DeltaFill['reuse'] = (old, filled) => carryPacks({ ...fill, base }, filled, old, 'delta');
  return fillDeltas(fill, { fullCopy, reuse, warnings }).then((filled) => filled ?? inFull());
}

/** Stores the content by `fillIn`, and the deltas for workers that update. */
export async function fillWithDeltas<T>(
  fill: Fill,
  { deltas }: Destination,
  fillIn: (fill: Fill) => Promise<T>,
): Promise<T> {
  const writeDeltas = async (signal: AbortSignal): Promise<void> => {
    for (const each of deltas) await each.writeFiles({ ...fill, signal });
  };
  const isLarge = deltas.some(({ old }) => newBytes(fill.tree, old.index) > SIDE_BY_SIDE_BYTES);
  const [filled] = await both(
    fill.signal,
    (signal) => fillIn({ ...fill, signal }),
    async (signal) => isLarge || writeDeltas(signal),
  );
  if (isLarge) await writeDeltas(fill.signal);
  return filled;
}
