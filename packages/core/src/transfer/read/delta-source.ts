// A worker's use of deltas. Whatever goes wrong in here, the caller fetches the same thing in full.
import { lstatIfPresent } from '../../disk/files';
import { throwIfAborted } from '../../errors';
import type { PlacedDelta } from '../../format/delta/catalogue';
import { indexFromDeltas } from '../../format/delta/index-delta';
import type { Version } from '../../format/manifest';
import { filesOf, sumOf } from '../../format/tree';
import { storedBytesOf, type VersionIndex } from '../../format/version-index';
import type { Donor } from '../../install/reusable-versions';
import { readIndexBytes, type VersionRecord } from '../../local/record';
import { forEachParallel } from '../../runtime/concurrency';
import type { ChunkWriter } from '../files/file-sink';
import type { Piece } from './spans';
import type { StoredDeltas } from './stored-deltas';
import { verifiedIndex } from './stored-version';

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
  writer: ChunkWriter;
  advance(bytes: number): void;
  signal?: AbortSignal;
}

/** Writes the wanted chunks that deltas make out of local files. Returns the size of the deltas that it fetched. */
export async function writeByDeltas(deltas: StoredDeltas, use: DeltaUse): Promise<number> {
  const { index, donors, writer, signal } = use;
  const { wanted, crew } = writer;
  const isWorthALook = wanted.missingBytes > (deltas.isOpen ? 0 : deltas.catalogueBytes);
  if (!isWorthALook || donors.every(({ unfinished }) => unfinished)) return 0;
  let [fetchedBytes, failures] = [0, 0];

  async function* fetched(): AsyncGenerator<{ delta: PlacedDelta; bytes: Buffer; path: string }> {
    const pays = ({ chunks, size }: PlacedDelta): boolean =>
      size < sumOf(chunks.filter(wanted.wants), (chunk) => storedBytesOf(index, chunk));
    try {
      const useful = (await deltas.files(index)).filter(pays);
      const paths = findBases(useful, donors);
      for await (const { delta, bytes } of deltas.fetch(useful.filter(({ base }) => paths.has(base.sha256)))) {
        if (failures >= MOST_FAILURES) return;
        fetchedBytes += bytes.length;
        yield { delta, bytes, path: paths.get(delta.base.sha256) as string };
      }
    } catch {
      throwIfAborted(signal);
    }
  }

  await forEachParallel(fetched(), { concurrency: crew.size + 1, signal }, async ({ delta, bytes, path }, signal) => {
    throwIfAborted(signal);
    const [base, buffer] = [crew.buffers.take(delta.base.length), crew.buffers.take(delta.length)];
    const order = { path, offset: delta.base.offset, delta: new Uint8Array(bytes) };
    const isMade = await crew.run('applyLocalDelta', order, base, buffer);
    crew.buffers.give(base);
    const pieces = [pieceOf(index, delta)];
    const written = isMade ? await writer.write({ pieces, buffer, name: 'a delta', checkEach: true }) : undefined;
    crew.buffers.give(buffer);
    failures = written?.bytes ? 0 : failures + 1;
    use.advance(written?.bytes ?? 0);
  });
  return fetchedBytes;
}

function pieceOf({ chunks: table }: VersionIndex, { chunks, length }: PlacedDelta): Piece {
  const piece: Piece = { start: 0, end: length, rawSize: length, chunks: [] };
  let start = 0;
  for (const chunk of chunks) {
    piece.chunks.push({ chunk, start });
    start += table.sizeOf(chunk);
  }
  return piece;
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
