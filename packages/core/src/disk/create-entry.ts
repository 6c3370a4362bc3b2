import fs from 'node:fs';
import { quote, SnapsetError, systemCode } from '../errors';
import { writeWhole } from './files';
import { HOLE_BYTES, withoutHoles } from './holes';

/** Creates one entry of a version, exclusively. Its paths are distinct, so a name that is taken is a collision. */
export function createEntry<T>(path: string, create: () => T): T {
  try {
    return create();
  } catch (cause) {
    if (systemCode(cause) !== 'EEXIST') throw cause;
    throw new SnapsetError(
      'unsupported',
      `${quote(path)} collides with another name of the version on this file system`,
      {
        hint: 'Use a file system that tells case and Unicode forms apart, or pick one of the two with --include.',
        cause,
      },
    );
  }
}

/** Runs of zeros are left as holes, as is whatever lies between the end of `bytes` and `size`. */
export function createFile(root: string, path: string, bytes: Buffer, mode: number, size = bytes.length): void {
  const ranges = bytes.length > HOLE_BYTES || size > bytes.length ? [...withoutHoles(bytes, 0)] : undefined;
  if (!ranges || ranges[0]?.bytes.length === size) {
    createEntry(path, () => fs.writeFileSync(`${root}/${path}`, bytes, { flag: 'wx', mode }));
    return;
  }
  const fd = createEntry(path, () => fs.openSync(`${root}/${path}`, 'wx', mode));
  try {
    for (const range of ranges) writeWhole(fd, range);
    fs.ftruncateSync(fd, size);
  } finally {
    fs.closeSync(fd);
  }
}
