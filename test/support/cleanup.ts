import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';

const cleanups = [];

export function afterTest(cleanup) {
  cleanups.push(cleanup);
}

export async function runCleanups() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

export function tempDir() {
  const dir = fs.realpathSync(fs.mkdtempSync(join(os.tmpdir(), 'snapset-test-')));
  afterTest(() => fs.rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Anything with a `stop` method. */
export function stopped(thing) {
  afterTest(() => thing.stop());
  return thing;
}
