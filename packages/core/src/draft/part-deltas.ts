// Each part stores the deltas of its own files, and the commit joins them into one set for each earlier version.
import { CatalogueReader, type PlacedDelta } from '../format/delta/catalogue';
import { sha256HexPaced } from '../format/hash';
import { MAX_INDEX_BYTES, MIB } from '../format/limits';
import { type Part, partCatalogueName } from '../format/part';
import { sumOf, type Tree } from '../format/tree';
import type { DeltaWriter } from '../publish/deltas/delta-writer';
import { mapAhead } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';
import { type FetchedDelta, fetchDeltas } from '../transfer/read/stored-deltas';
import type { PrefixWriter } from '../transfer/write/prefix-writer';

/** A smaller pack is downloaded and merged with its neighbours, which saves every worker a request. */
const MIN_COPIED_PACK_BYTES = MIB;
const PARTS_AHEAD = 16;

export async function storePartCatalogues(
  writer: PrefixWriter,
  attempt: string,
  deltas: DeltaWriter[],
  signal: AbortSignal,
): Promise<void> {
  for (const each of deltas) {
    const body = await each.finishPart(signal);
    if (!body) continue;
    const object = {
      name: partCatalogueName(attempt, each.old.index.id),
      size: body.length,
      sha256: await sha256HexPaced(body),
    };
    await each.orWithout(() => writer.put(object, body, signal));
  }
}

export interface DraftUploads {
  store: ReliableStore;
  prefix: string;
  /** The size of each object in the draft's prefix, by key. */
  sizes: Map<string, number>;
}

/** Gives `deltas` what the parts have stored from its earlier version. `tree` is the whole version. */
export function joinPartDeltas(
  deltas: DeltaWriter,
  parts: Part[],
  tree: Tree,
  uploads: DraftUploads,
  signal: AbortSignal,
): Promise<void> {
  return deltas.orWithout(async () => {
    const { store, prefix } = uploads;
    const entryOf = new Map(tree.entries.map(({ path }, entry) => [path, entry]));
    const all: PlacedDelta[] = [];
    const read = async (part: Part, signal: AbortSignal): Promise<PlacedDelta[]> =>
      (await readPartCatalogue(part, deltas.old.index.id, uploads, signal)).map((delta) => ({
        ...delta,
        entry: entryOf.get(part.index.entries[delta.entry]?.path as string) as number,
      }));
    for await (const own of mapAhead(parts, { concurrency: PARTS_AHEAD, signal }, read))
      for (const delta of own) all.push(delta);
    const runs = runsOf(all.sort((a, b) => a.entry - b.entry || a.firstChunk - b.firstChunk));

    const fetched = fetchDeltas(store, { prefix }, runs.filter((run) => !isWorthCopying(run)).flat(), signal);
    try {
      for (const run of runs) {
        const { object } = run[0] as PlacedDelta;
        if (isWorthCopying(run)) await deltas.addPack(`${prefix}/${object.name}`, object, run, signal);
        else
          for (const delta of run)
            await deltas.add(delta, ((await fetched.next()).value as FetchedDelta).bytes, signal);
      }
    } finally {
      await fetched.return(undefined);
    }
  });
}

async function readPartCatalogue(
  { attempt, index }: Part,
  from: string,
  { store, prefix, sizes }: DraftUploads,
  signal: AbortSignal,
): Promise<PlacedDelta[]> {
  const key = `${prefix}/${partCatalogueName(attempt, from)}`;
  const size = sizes.get(key);
  if (!size || size > MAX_INDEX_BYTES) return [];
  const bytes = await store.read(key, 0, Buffer.allocUnsafe(size), { size, signal });
  return (await CatalogueReader.open(bytes, signal)).files(index);
}

/** Splits deltas wherever the next one is in another pack. */
function runsOf(deltas: PlacedDelta[]): PlacedDelta[][] {
  const runs: PlacedDelta[][] = [];
  for (const delta of deltas) {
    const run = runs.at(-1);
    if (run?.[0]?.object === delta.object) run.push(delta);
    else runs.push([delta]);
  }
  return runs;
}

/** A catalogue lists deltas in the order of the entries, so a pack can be kept only if no other part's files come between its own. */
function isWorthCopying(run: PlacedDelta[]): boolean {
  const bytes = sumOf(run, ({ size }) => size);
  return bytes >= MIN_COPIED_PACK_BYTES && bytes === run[0]?.object.size;
}
