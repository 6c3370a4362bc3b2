// Installs the workspace if its lock file has changed, and builds it. It needs only Node and npm.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

// pnpm 11 does not run on Node 20.
const PNPM = 'pnpm@10.34.9';
const MARKER = 'node_modules/.snapset-setup';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const lockHash = createHash('sha256').update(fs.readFileSync('pnpm-lock.yaml')).digest('hex');

if (!fs.existsSync(MARKER) || fs.readFileSync(MARKER, 'utf8') !== lockHash) {
  const flags = [
    '--frozen-lockfile',
    '--reporter=append-only',
    '--loglevel=warn',
    '--config.confirmModulesPurge=false',
  ];
  console.error('Installing dependencies (once)…');
  execFileSync('npx', ['--yes', PNPM, 'install', ...flags], { stdio: ['ignore', 2, 2] });
  fs.writeFileSync(MARKER, lockHash);
}
execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio: 'inherit' });
