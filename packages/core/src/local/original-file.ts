// Small JSON files that are true only of the folder that they were written in. Each holds its own inode, so that a
// copy of the folder, as in an image, can tell that they are not its own.
import fs from 'node:fs';
import * as z from 'zod';
import { bestEffort } from '../disk/files';
import { FORMAT } from '../format/limits';
import { parseLocalJson } from './record';

const inodeSchema = z.object({ inode: z.string() });

/** The caller renames the file into place, which keeps its inode. */
export function writeOriginal(path: string, fields: object): void {
  fs.writeFileSync(path, '');
  const inode = String(fs.statSync(path, { bigint: true }).ino);
  fs.writeFileSync(path, JSON.stringify({ format: FORMAT, inode, ...fields }));
}

/** Undefined if the file is missing or damaged. Never throws. */
export function readOriginal<T>(
  path: string,
  schema: z.ZodType<T>,
): { fields: T; isCopy: boolean; modifiedAt: number } | undefined {
  return bestEffort(() => {
    const fd = fs.openSync(path, 'r');
    try {
      const text = fs.readFileSync(fd, 'utf8');
      const fields = parseLocalJson(schema, text);
      const { ino, mtimeMs } = fs.fstatSync(fd, { bigint: true });
      const isCopy = parseLocalJson(inodeSchema, text)?.inode !== String(ino);
      return fields && { fields, isCopy, modifiedAt: Number(mtimeMs) };
    } finally {
      fs.closeSync(fd);
    }
  });
}
