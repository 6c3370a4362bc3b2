import { lstatIfPresent } from '../../disk/files';
import { throwIfAborted } from '../../errors';
import type { PlacedDelta } from '../../format/delta/catalogue';
import { filesOf, sumOf } from '../../format/tree';
import { storedBytesOf, type VersionIndex } from '../../format/version-index';
import { forEachParallel } from '../../runtime/concurrency';
import type { ChunkSink, ChunkSource, DeliveryOptions } from './chunk-source';
import type { ReusableVersion } from './local-source';
import type { Piece } from './spans';
import type { StoredDeltas } from './stored-deltas';

/** Damage to a local file spoils a delta or two. After this many in a row, the rest are not worth fetching. */
const MAX_FAILURES = 3;

/** The chunks that a version's deltas make out of local files. Whatever fails here is left to the next source. */
export class DeltaSource implements ChunkSource {
  private readonly reusable: ReusableVersion[];

  constructor(
    private readonly deltas: StoredDeltas,
    private readonly index: VersionIndex,
    reusable: ReusableVersion[],
  ) {
    this.reusable = reusable.filter(({ unfinished }) => !unfinished);
  }

  async deliverTo(sink: ChunkSink, { advance, signal }: DeliveryOptions): Promise<number> {
    const { deltas, index, reusable } = this;
    const { runner } = sink;
    if (reusable.length === 0 || sink.missingBytes <= (deltas.isOpen ? 0 : deltas.catalogueBytes)) return 0;
    let fetchedBytes = 0;
    let failures = 0;

    async function* fetched(): AsyncGenerator<{ delta: PlacedDelta; bytes: Buffer; path: string }> {
      const isSmallerThanItsChunks = ({ chunks, size }: PlacedDelta): boolean =>
        size < sumOf(chunks, (chunk) => (sink.wants(chunk) ? storedBytesOf(index, chunk) : 0));
      try {
        const useful = (await deltas.files(index)).filter(isSmallerThanItsChunks);
        const paths = findBases(useful, reusable);
        for await (const { delta, bytes } of deltas.fetch(useful.filter(({ base }) => paths.has(base.sha256)))) {
          if (failures >= MAX_FAILURES) return;
          fetchedBytes += bytes.length;
          yield { delta, bytes, path: paths.get(delta.base.sha256) as string };
        }
      } catch {
        throwIfAborted(signal);
      }
    }

    await forEachParallel(
      fetched(),
      { concurrency: runner.size + 1, signal },
      async ({ delta, bytes, path }, signal) => {
        throwIfAborted(signal);
        const base = runner.buffers.take(delta.base.length);
        const buffer = runner.buffers.take(delta.length);
        const input = { path, offset: delta.base.offset, delta: new Uint8Array(bytes) };
        const isApplied = await runner.run('applyLocalDelta', input, base, buffer);
        runner.buffers.give(base);
        const pieces = [pieceOf(index, delta)];
        const written = isApplied ? await sink.write({ pieces, buffer, name: 'a delta', checkEach: true }) : undefined;
        runner.buffers.give(buffer);
        failures = written?.bytes ? 0 : failures + 1;
        advance?.(written?.bytes ?? 0);
      },
    );
    return fetchedBytes;
  }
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

/** The path of each base that is on this disk, by its hash. With `--include`, an index lists files that are not. */
function findBases(deltas: PlacedDelta[], reusable: ReusableVersion[]): Map<string, string> {
  const sought = new Set(deltas.map(({ base }) => base.sha256));
  const paths = new Map<string, string>();
  for (const { root, tree } of reusable) {
    for (const { sha256, path, size } of filesOf(tree.entries)) {
      if (!sought.has(sha256) || paths.has(sha256)) continue;
      const stats = lstatIfPresent(`${root}/${path}`);
      if (stats?.isFile() && stats.size === size) paths.set(sha256, `${root}/${path}`);
    }
  }
  return paths;
}
