// A folder's own record of what `current` has named, one line of JSON for each switch. Nothing depends on it, so no
// failure to write it is an error.
import fs from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { bestEffort, ifPresent, lstatIfPresent } from '../disk/files';
import { parseJson } from '../format/json';
import { KIB, MIB } from '../format/limits';
import { isoTime } from '../format/manifest';
import { hash, time } from '../format/release';
import type { Target } from './record';

/** A file this large, which is over 10,000 switches, replaces the one before it. */
const MAX_FILE_BYTES = 4 * MIB;
const MAX_MESSAGE_LENGTH = 100;
const TAIL_BYTES = 4 * KIB;

const lineSchema = z.object({
  at: time,
  version: hash,
  /** Empty for a fixed version. */
  channel: z.string(),
  publishedBy: z.string(),
  message: z.string().optional(),
  /** The folder had no version before. */
  isFirst: z.boolean().optional(),
});

export type Switch = z.infer<typeof lineSchema>;

export class Journal {
  private readonly olderPath: string;

  constructor(private readonly path: string) {
    this.olderPath = `${path}.1`;
  }

  /** Adds a switch, unless the last line has that version already. */
  record({ version, channel = '' }: Target, at: number, { isFirst }: { isFirst: boolean }): void {
    const message = version.message?.slice(0, MAX_MESSAGE_LENGTH).toWellFormed();
    const line: Switch = {
      at: isoTime(at),
      version: version.id,
      channel,
      publishedBy: version.by,
      message,
      isFirst: isFirst || undefined,
    };
    bestEffort(() => {
      const size = lstatIfPresent(this.path)?.size ?? 0;
      const tail = this.tail(size);
      if (parseLines(tail).at(-1)?.version === version.id) return;
      if (size >= MAX_FILE_BYTES) fs.renameSync(this.path, this.olderPath);
      // A full disk or a power cut may have left half a line.
      fs.appendFileSync(this.path, `${tail === '' || tail.endsWith('\n') ? '' : '\n'}${JSON.stringify(line)}\n`);
      // Whoever may write the folder has to be able to add to it.
      fs.chmodSync(this.path, fs.statSync(dirname(this.path)).mode & 0o666);
    });
  }

  /** Oldest first. */
  read(): Switch[] {
    const texts = [this.olderPath, this.path].map((path) => ifPresent(() => fs.readFileSync(path, 'utf8')) ?? '');
    // Two processes of the folder may both have recorded one switch.
    return texts.flatMap(parseLines).filter(({ version }, at, all) => version !== all[at - 1]?.version);
  }

  /** It differs whenever a line has been added. */
  mark(): string {
    const stats = lstatIfPresent(this.path);
    return `${stats?.ino} ${stats?.size}`;
  }

  private tail(size: number): string {
    if (size === 0) return '';
    const buffer = Buffer.alloc(Math.min(size, TAIL_BYTES));
    const fd = fs.openSync(this.path, 'r');
    try {
      return buffer.toString('utf8', 0, fs.readSync(fd, buffer, 0, buffer.length, size - buffer.length));
    } finally {
      fs.closeSync(fd);
    }
  }
}

function parseLines(text: string): Switch[] {
  return text.split('\n').flatMap((line) => parseJson(lineSchema, line) ?? []);
}
