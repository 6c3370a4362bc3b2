import fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { flush, makeFolders, writeDurably } from '../disk/durable';
import { bestEffort, ifPresent } from '../disk/files';
import { FORMAT } from '../format/limits';
import type { Folder } from './folder';
import type { Processes } from './processes';
import { readPulledOver } from './pulled-over';
import { parseLocalJson, type Target } from './record';
import type { RunningTrial, Trial } from './trials';

const stateSchema = z.looseObject({
  format: z.literal(FORMAT),
  /** The highest sequence number accepted, by `<dataset id>/<channel>`. */
  seen: z.record(z.string(), z.number()),
  /** The dataset whose signed releases this folder follows. */
  trustedDataset: z.string().optional(),
});

type Stored = z.infer<typeof stateSchema>;

/** What a folder has accepted, and what it and its seed have as `current`. */
export interface Seen {
  sequences: Record<string, number>;
  trustedDataset?: string;
  current?: Target;
  seeded?: Target;
  /** What a `pull` replaced with `current`. */
  pulledOver?: Target;
  trials: Trial[];
  /** The trials that the folder's other live processes are running. */
  runningElsewhere: RunningTrial[];
}

/** What a folder has accepted so far. It is kept in memory too, so that emptying the folder cannot make it forget. */
export class SeenReleases {
  private stored: Stored = { format: FORMAT, seen: {} };
  private readonly path: string;

  constructor(
    private readonly folder: Folder,
    private readonly seed: Folder | undefined,
    private readonly processes: Processes,
  ) {
    this.path = join(folder.work, 'state.json');
  }

  /** Never throws: a broken folder must not keep a worker from seeing a withdrawal. Installing reports it. */
  recall(): Seen {
    bestEffort(() => this.absorb(this.readText()));
    this.processes.countDeaths();
    return {
      sequences: { ...this.stored.seen },
      trustedDataset: this.stored.trustedDataset,
      current: bestEffort(() => this.folder.currentTarget()),
      seeded: bestEffort(() => this.seed?.currentTarget()),
      pulledOver: readPulledOver(this.folder),
      trials: bestEffort(() => this.folder.trials.all()) ?? [],
      runningElsewhere: this.processes.others().flatMap(({ running }) => running),
    };
  }

  /** It counts in this process at once, even if it cannot be saved. */
  async remember({ dataset, channel, release }: Target, isTrusted: boolean): Promise<void> {
    if (!release) return;
    const seen = { [`${dataset}/${channel}`]: release.sequence };
    this.merge({ format: FORMAT, seen, trustedDataset: isTrusted ? dataset : undefined });
    for (;;) {
      const before = this.readText();
      this.absorb(before);
      const text = JSON.stringify(this.stored);
      if (text === before) return;
      await makeFolders(this.folder.work);
      const replaced = await this.folder.replace({
        lockName: 'state',
        target: this.path,
        create: (path) => writeDurably(path, text),
        condition: () => this.readText() === before,
      });
      if (replaced) return flush(this.folder.work);
    }
  }

  private readText(): string | undefined {
    return ifPresent(() => fs.readFileSync(this.path, 'utf8'));
  }

  private absorb(text: string | undefined): void {
    const onDisk = parseLocalJson(stateSchema, text ?? '');
    if (!onDisk) return;
    // What is on disk goes first, so that an unchanged state is written out exactly as it was read.
    const own = this.stored;
    this.stored = onDisk;
    this.merge(own);
  }

  private merge({ seen, trustedDataset }: Stored): void {
    for (const [key, sequence] of Object.entries(seen))
      this.stored.seen[key] = Math.max(sequence, this.stored.seen[key] ?? 0);
    this.stored.trustedDataset ??= trustedDataset;
  }
}
