import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

/** Installs the built wheel, and the packages that its tests use, into a fresh environment. Returns its bin folder. */
export function installWheel(root) {
  const wheel = join('dist-wheel', fs.readdirSync('dist-wheel')[0]);
  const flags = ['--quiet', '--disable-pip-version-check', '--no-compile', '-r', 'test/python/test-requirements.txt'];
  execFileSync('python3', ['-m', 'venv', root], { stdio: 'inherit' });
  execFileSync(`${root}/bin/pip`, ['install', ...flags, `${wheel}[fsspec]`], { stdio: ['ignore', 2, 2] });
  return `${root}/bin`;
}
