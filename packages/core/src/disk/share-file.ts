import fs from 'node:fs';
import { systemCode } from '../errors';

export type Sharing = 'clone' | 'link';

/** The methods, best first. A clone is best, because a write to it does not reach the original. */
export function allSharing(): Sharing[] {
  return ['clone', 'link'];
}

/**
 * Gives a file a second name without copying its bytes, and says how; undefined if it cannot.
 * A method that the file system refuses is taken off `methods`, so that it is tried once.
 */
export function shareFile(methods: Sharing[], from: string, to: string): Sharing | undefined {
  for (let method = methods[0]; method; method = methods[0]) {
    try {
      if (method === 'link') fs.linkSync(from, to);
      else fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE_FORCE | fs.constants.COPYFILE_EXCL);
      return method;
    } catch (error) {
      const code = systemCode(error);
      if (code === 'EEXIST') throw error;
      if (code === 'ENOENT' || code === 'EMLINK') return undefined;
      methods.shift();
    }
  }
  return undefined;
}
