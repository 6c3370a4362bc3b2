// A `pull` runs no probation, but a worker that starts on its result may. This record tells that worker what to go back to.
import fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { bestEffort } from '../disk/files';
import { FORMAT } from '../format/limits';
import type { Folder } from './folder';
import { localName, parseLocalJson, type Target, targetSchema } from './record';

const recordSchema = z.object({ format: z.literal(FORMAT), current: z.string(), previous: targetSchema });

function pathIn(folder: Folder): string {
  return join(folder.work, 'pulled-over');
}

/** With no `previous`, it removes the record. A record that is lost or torn only leaves a probation with no way back. */
export function recordPulledOver(folder: Folder, current: Target, previous: Target | undefined): void {
  const record = { format: FORMAT, current: localName(current), previous };
  if (previous) bestEffort(() => fs.writeFileSync(pathIn(folder), JSON.stringify(record)));
  else bestEffort(() => fs.unlinkSync(pathIn(folder)));
}

/** Undefined if `current` has moved since that pull. Never throws. */
export function readPulledOver(folder: Folder): Target | undefined {
  return bestEffort(() => {
    const record = parseLocalJson(recordSchema, fs.readFileSync(pathIn(folder), 'utf8'));
    return record && record.current === folder.currentName() ? record.previous : undefined;
  });
}
