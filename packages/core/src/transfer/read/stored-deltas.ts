import { damagedDelta } from '../../format/delta/byte-stream';
import { CatalogueReader, type PlacedDelta } from '../../format/delta/catalogue';
import { packName } from '../../format/keys';
import { KIB, MAX_PACK_BYTES } from '../../format/limits';
import type { DeltaSet, Version } from '../../format/manifest';
import type { Tree } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { mapAhead } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import { MAX_GAP_BYTES } from './spans';
import { expectationOf, keyOf } from './stored-version';

/** A pack of deltas makes many packs' worth of files, so few keep the threads busy. */
const AHEAD = {
  concurrency: 32,
  weight: { of: ({ start, end }: DeltaRange) => end - start, most: 3 * MAX_PACK_BYTES },
};

type DeltaRange = { object: IndexedObject; start: number; end: number; deltas: PlacedDelta[] };

/** A version's deltas in the store. Nothing vouches for them: whatever they make has to be checked. */
export class StoredDeltas {
  /** The pack that ends with the catalogue. */
  readonly last: IndexedObject;
  readonly catalogueBytes: number;
  private opening: Promise<CatalogueReader> | undefined;

  constructor(
    private readonly store: ReliableStore,
    private readonly version: Version,
    { sha256, size, start }: DeltaSet,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.last = { name: packName(sha256), sha256, size };
    this.catalogueBytes = size - start;
  }

  get isOpen(): boolean {
    return this.opening !== undefined;
  }

  catalogue(): Promise<CatalogueReader> {
    this.opening ??= this.readCatalogue();
    return this.opening;
  }

  async files(tree: Tree): Promise<PlacedDelta[]> {
    return (await this.catalogue()).files(tree, this.last);
  }

  /** Every pack that holds some of these deltas. The one with the catalogue comes first. */
  async packs(tree: Tree): Promise<Set<IndexedObject>> {
    return new Set([this.last, ...(await this.files(tree)).map(({ object }) => object)]);
  }

  fetch(deltas: PlacedDelta[]): AsyncGenerator<FetchedDelta> {
    return fetchDeltas(this.store, this.version, deltas, this.signal);
  }

  private async readCatalogue(): Promise<CatalogueReader> {
    const { last, catalogueBytes, signal } = this;
    // It says less about each file than the index does, and has at most a smaller form of that too.
    if (catalogueBytes <= 0 || catalogueBytes > 2 * this.version.index.size + 4 * KIB)
      throw damagedDelta('its catalogue states a false size');
    // Neighbours are fetched together, so this is what bounds a request.
    if (last.size - catalogueBytes > MAX_PACK_BYTES) throw damagedDelta('its pack is too large');
    const range = { object: last, start: last.size - catalogueBytes, end: last.size };
    return CatalogueReader.open(await readRange(this.store, this.version, range, signal), signal);
  }
}

export interface FetchedDelta {
  delta: PlacedDelta;
  bytes: Buffer;
}

/** Yields deltas from one prefix, in order. Neighbours are fetched in one request. */
export async function* fetchDeltas(
  store: ReliableStore,
  place: { prefix: string },
  deltas: PlacedDelta[],
  signal?: AbortSignal,
): AsyncGenerator<FetchedDelta> {
  const fetch = async (range: DeltaRange, signal: AbortSignal): Promise<[DeltaRange, Buffer]> => [
    range,
    await readRange(store, place, range, signal),
  ];
  for await (const [range, bytes] of mapAhead(rangesOf(deltas), { ...AHEAD, signal }, fetch)) {
    for (const delta of range.deltas)
      yield { delta, bytes: bytes.subarray(delta.start - range.start, delta.start - range.start + delta.size) };
  }
}

function readRange(
  store: ReliableStore,
  place: { prefix: string },
  { object, start, end }: Omit<DeltaRange, 'deltas'>,
  signal?: AbortSignal,
): Promise<Buffer> {
  return store.read(keyOf(place, object), start, Buffer.allocUnsafe(end - start), expectationOf(place, object, signal));
}

function* rangesOf(deltas: PlacedDelta[]): Generator<DeltaRange> {
  let range: DeltaRange | undefined;
  for (const delta of deltas) {
    const { object, start, size } = delta;
    if (range?.object !== object || start - range.end > MAX_GAP_BYTES) {
      if (range) yield range;
      range = { object, start, end: start, deltas: [] };
    }
    range.end = start + size;
    range.deltas.push(delta);
  }
  if (range) yield range;
}
