import fs from 'node:fs';
import { quote, SnapsetError, systemCode } from '../errors';
import { type Mark, markOf } from './file-mark';
import { writeWhole } from './files';
import { withoutHoles } from './holes';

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
export function createFile(root: string, path: string, bytes: Buffer, mode: number, size = bytes.length): Mark {
  const fd = createEntry(path, () => fs.openSync(`${root}/${path}`, 'wx', mode));
  try {
    let end = 0;
    for (const range of withoutHoles(bytes, 0)) {
      writeWhole(fd, range);
      end = range.offset + range.bytes.length;
    }
    if (end < size) fs.ftruncateSync(fd, size);
    return markOf(fs.fstatSync(fd, { bigint: true }));
  } finally {
    fs.closeSync(fd);
  }
}
