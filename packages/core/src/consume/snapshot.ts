import { join, relative } from 'node:path';
import { invalidInput, quote } from '../errors';
import { publicEntry } from '../format/tree';
import type { LocalVersion } from '../install/local-version';
import type { Snapshot } from './types';

export function snapshotOf({ root, target, entries }: LocalVersion): Snapshot {
  return {
    version: target.version.id,
    dir: root,
    message: target.version.message,
    labels: { ...target.version.labels },
    entries: () => entries.map(publicEntry),
    path(...parts) {
      const path = join(root, ...parts);
      if (relative(root, path).split('/')[0] !== '..') return path;
      throw invalidInput(`${quote(parts.join('/'))} is outside the version`, 'Give a path relative to its root.');
    },
  };
}
