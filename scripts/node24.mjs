// Prints the folder of a Node 24, which it installs on first use: one test server needs it, and CI tests on it.
// It is no workspace dependency, since pnpm warns about that package's layout and the demo has no use for it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const VERSION = '24.21.0';
const prefix = fileURLToPath(new URL(`../.cache/node-${VERSION}`, import.meta.url));
const bin = `${prefix}/node_modules/node/bin`;

if (!fs.existsSync(`${bin}/node`)) {
  fs.mkdirSync(prefix, { recursive: true });
  // The package fetches the binary for this platform in an install script.
  fs.writeFileSync(`${prefix}/package.json`, JSON.stringify({ private: true, allowScripts: { node: true } }));
  const flags = ['--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', '--prefix', prefix, ...flags, `node@${VERSION}`], { stdio: ['ignore', 'ignore', 2] });
}
console.log(bin);
