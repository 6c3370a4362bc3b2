import fs from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { flush, makeFolders, writeDurably } from '../disk/durable';
import { ifPresent } from '../disk/files';
import { replaceIf } from '../disk/replace-if';
import { FORMAT } from '../format/limits';
import type { Folder } from './folder';
import { parseLocalJson } from './record';

const stateSchema = z.looseObject({
  format: z.literal(FORMAT),
  /** The highest sequence number accepted, by `<dataset id>/<channel>`. */
  seen: z.record(z.string(), z.number()),
  /** The dataset whose signed releases this folder follows. */
  trustedDataset: z.string().optional(),
});

type State = z.infer<typeof stateSchema>;

/** What a folder has accepted so far. It is kept in memory too, so that purging the folder cannot make it forget. */
export class ReleaseMemory {
  private state: State = { format: FORMAT, seen: {} };
  private readonly path: string;

  constructor(private readonly folder: Folder) {
    this.path = join(folder.work, 'state.json');
  }

  recall(dataset: string, channel: string): { sequence: number; trustedDataset: string | undefined } {
    this.absorb(this.readText());
    return { sequence: this.state.seen[`${dataset}/${channel}`] ?? 0, trustedDataset: this.state.trustedDataset };
  }

  /** In memory only, until the next `save`. */
  note(dataset: string, channel: string, sequence: number, trusted: boolean): void {
    this.merge({
      format: FORMAT,
      seen: { [`${dataset}/${channel}`]: sequence },
      trustedDataset: trusted ? dataset : undefined,
    });
  }

  async save(): Promise<void> {
    for (;;) {
      const before = this.readText();
      this.absorb(before);
      const text = JSON.stringify(this.state);
      if (text === before) return;
      await makeFolders(this.folder.work);
      const replaced = await replaceIf({
        workFolder: this.folder.work,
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
    const stored = parseLocalJson(stateSchema, text ?? '');
    if (!stored) return;
    // The stored state goes first, so that an unchanged one is written out exactly as it was read.
    const own = this.state;
    this.state = stored;
    this.merge(own);
  }

  private merge({ seen, trustedDataset }: State): void {
    for (const [key, sequence] of Object.entries(seen))
      this.state.seen[key] = Math.max(sequence, this.state.seen[key] ?? 0);
    this.state.trustedDataset ??= trustedDataset;
  }
}
