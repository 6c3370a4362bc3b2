// Runs a TypeScript program: node scripts/run-ts.mjs <file> [arguments]
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const [entry] = process.argv.splice(2, 1);
// Beside its source, so that the bundle finds that package's dependencies as well as the root's.
const outfile = resolve(entry, '../.cache', `${basename(entry, '.ts')}.mjs`);
// Renamed into place, so that a second run beside this one never loads half a file.
const temp = `${outfile}.${randomUUID()}`;
await build({
  entryPoints: [entry],
  outfile: temp,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  logLevel: 'warning',
});
fs.renameSync(temp, outfile);
process.argv[1] = outfile;
await import(pathToFileURL(outfile).href);
