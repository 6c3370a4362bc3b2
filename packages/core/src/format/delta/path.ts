// Which deltas lead from a version that a worker has to the one that it wants. It goes by the manifest alone.
import { type DeltaSet, deltaSetsOf, type Version } from '../manifest';

/** Each step costs a catalogue and an index, and a pass over its edits. */
const MAX_STEPS = 64;

/** The deltas that make `version` out of the version with the id `from`. */
export interface Step {
  version: Version;
  deltas: DeltaSet;
  from: string | undefined;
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
  const steps = [...own, ...others];
  const open = new Map([[target.id, { bytes: 0, path: [] as Step[] }]]);
  const settled = new Set<string>();
  while (open.size > 0) {
    const [id, { bytes, path }] = [...open].reduce((best, each) => (each[1].bytes < best[1].bytes ? each : best));
    if (path.length > 0 && localIds.includes(id)) return path;
    open.delete(id);
    settled.add(id);
    for (const step of path.length < MAX_STEPS ? steps : []) {
      if (step.version.id !== id || step.from === undefined || settled.has(step.from)) continue;
      const total = bytes + bytesOf(step);
      if (total < (open.get(step.from)?.bytes ?? Number.POSITIVE_INFINITY))
        open.set(step.from, { bytes: total, path: [step, ...path] });
    }
  }
  return own.slice(0, 1);
}

/** What a worker downloads for this step. 0.2.0 recorded only the size of the last pack. */
export function bytesOf({ deltas }: Step): number {
  return deltas.updateBytes ?? deltas.size;
}

function stepsTo(retained: Version[], version: Version): Step[] {
  // 0.2.0 did not always say where its deltas start, and the version before is the best guess.
  const before = retained[retained.findIndex(({ prefix }) => prefix === version.prefix) - 1];
  return deltaSetsOf(version).map((deltas) => ({
    version,
    deltas,
    from: deltas.from ?? deltas.indexFrom ?? before?.id,
  }));
}
