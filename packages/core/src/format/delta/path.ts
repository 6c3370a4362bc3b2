// Which deltas lead from a version that a worker has to the one that it wants. It goes by the manifest alone.
import { type DeltaSet, deltaSetsOf, type Version } from '../manifest';

/** Each step costs a catalogue and an index, and a pass over its edits. */
const MAX_STEPS = 64;

/** An update from the version with the id `from`. One that changed only small files, or added some, has no deltas. */
export interface Step {
  version: Version;
  deltas?: DeltaSet;
  from: string | undefined;
  /** What a worker downloads if it takes this step alone. */
  bytes: number;
}

/**
 * The path with the fewest bytes, oldest step first. If there is none, this is the target's own first step, since the worker
 * may have the bases of some files all the same.
 */
export function cheapestPath(retained: Version[], target: Version, localIds: string[]): Step[] {
  const own = stepsTo(retained, target);
  const others = retained
    .filter(({ prefix }) => prefix !== target.prefix)
    .flatMap((version) => stepsTo(retained, version));
  const firstWithDeltas = own.filter(({ deltas }) => deltas).slice(0, 1);
  const steps = [...own, ...others];
  const open = new Map([[target.id, { bytes: 0, path: [] as Step[] }]]);
  const settled = new Set<string>();
  while (open.size > 0) {
    const [id, { bytes, path }] = [...open].reduce((best, each) => (each[1].bytes < best[1].bytes ? each : best));
    if (path.length > 0 && localIds.includes(id)) return path.some(({ deltas }) => deltas) ? path : firstWithDeltas;
    open.delete(id);
    settled.add(id);
    for (const step of path.length < MAX_STEPS ? steps : []) {
      if (step.version.id !== id || step.from === undefined || settled.has(step.from)) continue;
      const total = bytes + step.bytes;
      if (total < (open.get(step.from)?.bytes ?? Number.POSITIVE_INFINITY))
        open.set(step.from, { bytes: total, path: [step, ...path] });
    }
  }
  return firstWithDeltas;
}

function stepsTo(retained: Version[], version: Version): Step[] {
  // 0.2.0 did not always say which version one follows, and the one before it in the list is the best guess.
  const before = retained[retained.findIndex(({ prefix }) => prefix === version.prefix) - 1];
  const withDeltas = deltaSetsOf(version).map((deltas) => ({
    version,
    deltas,
    from: deltas.from ?? deltas.indexFrom ?? before?.id,
    // 0.2.0 recorded only the size of the last pack.
    bytes: deltas.updateBytes ?? deltas.size,
  }));
  const guessed = withDeltas.length === 0 && before ? [{ from: before.id, updateBytes: version.index.size }] : [];
  const without = (version.updatesWithoutDeltas ?? guessed).map(({ from, updateBytes }) => ({
    version,
    from,
    bytes: updateBytes,
  }));
  return [...withDeltas, ...without];
}
