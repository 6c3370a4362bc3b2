import fs from 'node:fs';
import { DirectoryStore } from '@snapset/core';
import { tempDir } from './cleanup';

/** A copy of what a format's first release stored. */
export function fixtureOf(format) {
  const copy = tempDir();
  fs.cpSync(`test/fixtures/format-${format}`, copy, { recursive: true, verbatimSymlinks: true });
  // The consumer's folder remembers the URL that it followed.
  const store = Object.assign(new DirectoryStore(`${copy}/dataset`), { url: 's3://example/fixture' });
  return { store, dir: `${copy}/consumer`, trust: `${copy}/key.pub` };
}
