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
  /** Whoever made the switch did not record it, being killed or of an older release. There may have been others before it. */
  isLate: z.boolean().optional(),
});

export type Switch = z.infer<typeof lineSchema>;

/** A switch as the `current` link shows it. */
export interface FoundSwitch {
  target: Target;
  at: number;
}

export class Journal {
  private readonly olderPath: string;

  constructor(private readonly path: string) {
    this.olderPath = `${path}.1`;
  }

  record(target: Target, at: number, { isFirst }: { isFirst: boolean }): void {
    this.append({ ...switchTo(target, at), isFirst: isFirst || undefined });
  }

  /** Adds the switch, unless the journal has it. */
  recordLate(found: FoundSwitch): void {
    this.append(lateSwitch(found));
  }

  private append(line: Switch): void {
    bestEffort(() => {
      const size = lstatIfPresent(this.path)?.size ?? 0;
      const tail = this.tail(size);
      if (line.isLate && parseLines(tail).at(-1)?.version === line.version) return;
      if (size >= MAX_FILE_BYTES) fs.renameSync(this.path, this.olderPath);
      // A full disk or a power cut may have left half a line.
      fs.appendFileSync(this.path, `${tail === '' || tail.endsWith('\n') ? '' : '\n'}${JSON.stringify(line)}\n`);
      // Whoever may write the folder has to be able to add to it.
      fs.chmodSync(this.path, fs.statSync(dirname(this.path)).mode & 0o666);
    });
  }

  /** Oldest first. It ends with `last`, even if that has not been recorded. */
  read(last?: FoundSwitch): Switch[] {
    const texts = [this.olderPath, this.path].map((path) => ifPresent(() => fs.readFileSync(path, 'utf8')) ?? '');
    const switches: Switch[] = [];
    for (const line of [...texts.flatMap(parseLines), ...(last ? [lateSwitch(last)] : [])]) {
      const before = switches.at(-1);
      if (before?.version !== line.version) switches.push(line);
      // Another process of the folder may have found a switch just before its maker recorded it.
      else if (before.isLate && !line.isLate) switches.splice(-1, 1, line);
    }
    return switches;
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

function switchTo({ version, channel = '' }: Target, at: number): Switch {
  const message = version.message?.slice(0, MAX_MESSAGE_LENGTH).toWellFormed();
  return { at: isoTime(at), version: version.id, channel, publishedBy: version.by, message };
}

function lateSwitch({ target, at }: FoundSwitch): Switch {
  return { ...switchTo(target, at), isLate: true };
}
