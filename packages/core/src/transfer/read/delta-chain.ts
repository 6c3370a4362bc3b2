import { throwIfAborted } from '../../errors';
import { decodeContents } from '../../format/decode-index';
import type { PlacedDelta } from '../../format/delta/catalogue';
import { indexFromDeltas } from '../../format/delta/index-delta';
import type { Step } from '../../format/delta/path';
import { sha256HexPaced } from '../../format/hash';
import type { Version } from '../../format/manifest';
import { sumOf, type Tree } from '../../format/tree';
import type { ReliableStore } from '../../stores/reliable-store';
import { StoredDeltas } from './stored-deltas';
import { fetchIndexBytes } from './stored-version';

/** One step's deltas, and the version whose chunks they make. */
export interface OpenedStep {
  tree: Tree;
  /** Absent if the step has no deltas. */
  catalogue?: { stored: StoredDeltas; deltas: PlacedDelta[] };
}

type StoredStep = Step & { stored?: StoredDeltas };

/** What may be fetched in vain, as a share of what the chunks cost, to find out whether a path pays. */
const MAX_OVERHEAD = { whole: 0.02, included: 0.5 };

/** Reads the catalogues and the indexes along a path of deltas. Nothing vouches for them: whatever they make has to be checked. */
export class DeltaChain {
  private readonly steps: StoredStep[];

  constructor(
    private readonly store: ReliableStore,
    path: Step[],
    /** Gives the encoded index of a version that is on this disk. */
    private readonly localIndex: (id: string) => Promise<Buffer | undefined>,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.steps = path.map((step) => ({
      ...step,
      stored: step.deltas && new StoredDeltas(store, step.version, step.deltas, signal),
    }));
  }

  /** The encoded index of `target`, if the deltas make it for less than it would cost to fetch. */
  async indexOf(target: Version): Promise<Buffer | undefined> {
    const { steps } = this;
    const isComplete =
      steps.every(({ deltas }) => deltas?.indexFrom) && steps.at(-1)?.version.index.sha256 === target.index.sha256;
    if (
      !isComplete ||
      (steps.length > 1 && sumOf(steps, ({ stored }) => stored?.catalogueBytes ?? 0) >= target.index.size)
    )
      return undefined;
    let bytes = await this.firstIndex(steps);
    if (bytes) this.prefetch(steps);
    for (const step of steps) bytes &&= await this.indexByDelta(step, bytes);
    return bytes;
  }

  /**
   * Yields the steps, oldest first. `fullBytes` is what the wanted chunks would cost. If the whole path cannot save much of that,
   * only the last step is tried.
   */
  async *open(target: Tree, fullBytes: number, { isWhole }: { isWhole: boolean }): AsyncGenerator<OpenedStep> {
    const steps = this.mayPay(fullBytes, isWhole) ? this.steps : this.steps.slice(-1);
    if (fullBytes <= overheadOf(steps)) return;
    this.prefetch(steps);
    let indexBytes = steps.length > 1 ? await this.firstIndex(steps) : undefined;
    for (const step of steps) {
      const { stored, version } = step;
      let tree = target;
      if (step !== steps.at(-1)) {
        indexBytes =
          (indexBytes && (await this.indexByDelta(step, indexBytes))) ??
          (await fetchIndexBytes(this.store, version, this.signal));
        tree = { id: version.id, ...(await decodeContents(indexBytes, this.signal)) };
      }
      yield { tree, catalogue: stored && { stored, deltas: await stored.files(tree) } };
    }
  }

  /** The sum of the steps is only a bound: some files may pay though others do not, and `--include` leaves some out. */
  private mayPay(fullBytes: number, isWhole: boolean): boolean {
    const { steps } = this;
    const pathBytes = sumOf(steps, ({ bytes }) => bytes);
    const { version } = steps.at(-1) as StoredStep;
    if (pathBytes < fullBytes + version.index.size) return true;
    if (isWhole && pathBytes >= version.bytes) return false;
    return overheadOf(steps) < fullBytes * (isWhole ? MAX_OVERHEAD.whole : MAX_OVERHEAD.included);
  }

  private prefetch(steps: StoredStep[]): void {
    // A failure is met again when that catalogue's turn comes.
    for (const { stored } of steps) stored?.catalogue().catch(() => {});
  }

  private async firstIndex([first]: StoredStep[]): Promise<Buffer | undefined> {
    const id = first?.deltas?.indexFrom;
    return id === undefined ? undefined : this.localIndex(id).catch(() => undefined);
  }

  /** Returns undefined if anything fails. */
  private async indexByDelta({ version, deltas, stored }: StoredStep, before: Buffer): Promise<Buffer | undefined> {
    if (!deltas?.indexFrom || !stored) return undefined;
    try {
      const bytes = await indexFromDeltas(before, (await stored.catalogue()).index, version.index.size, this.signal);
      return (await sha256HexPaced(bytes)) === version.index.sha256 ? bytes : undefined;
    } catch {
      throwIfAborted(this.signal);
      return undefined;
    }
  }
}

/** What must still be fetched before it is known whether these steps pay. */
function overheadOf(steps: StoredStep[]): number {
  const catalogues = sumOf(steps, ({ stored }) => (!stored || stored.isOpen ? 0 : stored.catalogueBytes));
  return catalogues + sumOf(steps.slice(0, -1), ({ deltas, version }) => (deltas?.indexFrom ? 0 : version.index.size));
}
