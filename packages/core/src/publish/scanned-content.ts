import { MIB } from '../format/limits';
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
import { fillFiles } from './fill-files';
import { fillPacks } from './fill-packs';
import type { PublishSettings } from './options';
import { packingWork } from './packing-work';

/** Up to here, making deltas beside the upload saves round trips. Past it, the buffers of both would be held at once. */
const SIDE_BY_SIDE_BYTES = 64 * MIB;

/** A source, by itself or as a patch on the channel's version. */
export function scannedContent(store: ReliableStore, scan: Scan, settings: PublishSettings): ReadContent {
  return async (tip, earlier) => {
    const patched = settings.patch && tip ? await earlier.open(tip) : undefined;
    const tree = settings.patch
      ? await patchedTree(scan, patched?.index, settings.remove, settings.allowEmpty)
      : await wholeTree(scan);
    return {
      tree,
      workAgainst: (base) => packingWork(tree, base, settings.compress),
      fill: (destination) =>
        fillWithDeltas(store, fillOf(store, { tree, scan, patched }, destination, settings), destination),
      confirm: (signal) => scan.confirm({ signal, dryRun: settings.dryRun }),
    };
  };
}

export function fillOf(
  store: ReliableStore,
  { tree, scan, patched }: { tree: Tree; scan: Scan; patched?: StoredVersion },
  { layout, writer, crew, base, deltas, signal }: Destination,
  settings: Pick<PublishSettings, 'compress' | 'onProgress'>,
): Fill {
  return {
    tree,
    writer,
    crew,
    base,
    signal,
    supply: new ChunkSupply(store, scan, patched, crew),
    compression: settings.compress,
    mayHaveDelta: (chunk) => deltas?.mayMake(chunk) ?? false,
    advance: track(settings, 'upload', bytesToFill(tree, layout)),
  };
}

function bytesToFill(tree: Tree, layout: Layout): number {
  return layout === 'files' ? totalsOf(tree.entries).bytes : newBytes(tree, undefined);
}

async function fillWithDeltas(
  store: ReliableStore,
  fill: Fill,
  { layout, deltas, signal }: Destination,
): Promise<Filled> {
  const fillIn = (signal: AbortSignal): Promise<Filled> =>
    layout === 'files' ? fillFiles({ ...fill, signal }) : fillPacks({ ...fill, signal }, layout);
  const isLarge = deltas !== undefined && newBytes(fill.tree, deltas.old.index) > SIDE_BY_SIDE_BYTES;
  const [filled] = await both(signal, fillIn, async (signal) => isLarge || deltas?.writeFiles(store, fill, signal));
  if (isLarge) await deltas.writeFiles(store, fill, signal);
  return filled;
}
