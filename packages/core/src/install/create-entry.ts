import { quote, SnapsetError, systemCode } from '../errors';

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
