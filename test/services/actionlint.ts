import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';

const VERSION = '1.7.12';

/** Installs the linter for GitHub's workflows from conda-forge, once. Returns its path. */
export function installActionlint() {
  const root = resolve('.cache', `actionlint-${VERSION}`);
  const program = `${root}/bin/actionlint`;
  const words = ['create', '--quiet', '--yes', '--prefix', root, '--channel', 'conda-forge', `actionlint=${VERSION}`];
  if (!fs.existsSync(program)) execFileSync('micromamba', words, { stdio: 'inherit' });
  return program;
}
