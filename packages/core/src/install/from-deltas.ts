// A worker's use of deltas. Whatever goes wrong in here, the caller fetches the same thing in full.
import { lstatIfPresent, readRange } from '../disk/files';
import { throwIfAborted } from '../errors';
import { MAX_BASE_BYTES, MAX_TARGET_BYTES, type PlacedDelta } from '../format/delta/catalogue';
import { applyDelta } from '../format/delta/codec';
import { indexFromDeltas } from '../format/delta/index-delta';
import type { Version } from '../format/manifest';
import { filesOf, sumOf } from '../format/tree';
import { storedBytesOf, type VersionIndex } from '../format/version-index';
import { readIndexBytes, type VersionRecord } from '../local/record';
import type { BorrowedChunk } from '../read/read-chunks';
import type { StoredDeltas } from '../read/stored-deltas';
import { verifiedIndex } from '../read/stored-version';
import { BufferPool } from '../runtime/buffer-pool';
import { breathe } from '../runtime/pace';
import type { Donor } from './donors';

/** Damage to a local file spoils a delta or two. More in a row than this, and the rest are not worth fetching. */
const MOST_FAILURES = 3;

/** The version's index, out of that of the local record at `recordPath`. */
export async function indexByDelta(
  deltas: StoredDeltas,
  version: Version,
  recordPath: string,
  signal?: AbortSignal,
): Promise<Omit<VersionRecord, 'target'> | undefined> {
  try {
    const [before, catalogue] = await Promise.all([readIndexBytes(recordPath), deltas.catalogue()]);
    const indexBytes = await indexFromDeltas(before, catalogue.index, version.index.size, signal);
    return { indexBytes, index: await verifiedIndex(indexBytes, version, signal) };
  } catch {
    throwIfAborted(signal);
    return undefined;
  }
}

export interface DeltaUse {
  index: VersionIndex;
  donors: Donor[];
  wants(chunk: number): boolean;
  missingBytes: number;
  onFetched(bytes: number): void;
  signal?: AbortSignal;
}

/** Yields the wanted chunks that deltas make out of local files, each checked against its hash. */
export async function* chunksByDelta(deltas: StoredDeltas, use: DeltaUse): AsyncGenerator<BorrowedChunk> {
  const { index, donors, wants, missingBytes, signal } = use;
  const isWorthALook = missingBytes > (deltas.isOpen ? 0 : deltas.catalogueBytes);
  if (!isWorthALook || donors.every(({ unfinished }) => unfinished)) return;
  const buffers = { bases: new BufferPool(MAX_BASE_BYTES), targets: new BufferPool(MAX_TARGET_BYTES) };
  try {
    const pays = ({ chunks, size }: PlacedDelta): boolean =>
      size < sumOf(chunks.filter(wants), (chunk) => storedBytesOf(index, chunk));
    const useful = (await deltas.files(index)).filter(pays);
    const paths = findBases(useful, donors);
    let failures = 0;
    for await (const { delta, bytes } of deltas.fetch(useful.filter(({ base }) => paths.has(base.sha256)))) {
      use.onFetched(bytes.length);
      const { offset, length, sha256 } = delta.base;
      const [into, target] = [buffers.bases.take(length), buffers.targets.take(delta.length)];
      const apply = async (): Promise<void> =>
        applyDelta(await readRange(paths.get(sha256) as string, offset, length, into), bytes, target);
      const made = await apply().then(
        () => delta.chunks,
        () => [],
      );
      failures++;
      let at = 0;
      for (const chunk of made) {
        const own = target.subarray(at, at + index.chunks.sizeOf(chunk));
        at += own.length;
        await breathe(signal);
        if (!index.chunks.matches(chunk, own)) continue;
        failures = 0;
        if (wants(chunk)) yield { chunk, bytes: own };
      }
      if (failures === MOST_FAILURES) return;
      buffers.bases.give(into);
      buffers.targets.give(target);
    }
  } catch {
    throwIfAborted(signal);
  }
}

/** By hash, the path of each base that is on this disk. With `--include`, an index lists files that are not. */
function findBases(deltas: PlacedDelta[], donors: Donor[]): Map<string, string> {
  const sought = new Set(deltas.map(({ base }) => base.sha256));
  const paths = new Map<string, string>();
  for (const { root, tree } of donors.filter(({ unfinished }) => !unfinished)) {
    for (const { sha256, path, size } of filesOf(tree.entries)) {
      if (!sought.has(sha256) || paths.has(sha256)) continue;
      const stats = lstatIfPresent(`${root}/${path}`);
      if (stats?.isFile() && stats.size === size) paths.set(sha256, `${root}/${path}`);
    }
  }
  return paths;
}
