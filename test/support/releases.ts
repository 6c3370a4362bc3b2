import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';

/** Builds a commit of this repository, with the dependencies that it locked. Returns its folder. */
export function buildRelease(commit) {
  const root = fs.mkdtempSync(join(os.tmpdir(), 'snapset-release-'));
  execFileSync('tar', ['-x', '-C', root], { input: execFileSync('git', ['archive', commit], { maxBuffer: 1 << 28 }) });
  const pnpm = /pnpm@[\d.]+/.exec(fs.readFileSync(`${root}/scripts/setup.mjs`, 'utf8'))[0];
  const run = (...words) => execFileSync(words[0], words.slice(1), { cwd: root, stdio: 'pipe' });
  run('npx', '--yes', pnpm, 'install', '--frozen-lockfile', '--filter', 'snapset', '--ignore-scripts');
  run(process.execPath, 'scripts/build.mjs');
  return root;
}
