// npm run generate [-- --check]
// Rewrites the generated parts of the source and the manual from the tables in packages/core/src/options.
// With --check, it changes nothing, and fails if any part is out of date.
import fs from 'node:fs';
import { manualWriter } from './manual';
import { pythonFields } from './python';
import { type Selection, select } from './select';
import { typeScriptFields } from './typescript';

const REGION = /^(.*Generated from the table of options: ([\w ,]*\w).*\n)[\s\S]*?^(.*End of the generated part)/gm;

const WRITERS: Record<string, () => (options: Selection) => string> = {
  ts: () => typeScriptFields,
  py: () => pythonFields,
  md: manualWriter,
};

function filesUnder(folder: string): string[] {
  return fs.readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`);
}

const stale: string[] = [];
const files = fs.readdirSync('packages').flatMap((name) => filesUnder(`packages/${name}/src`));
for (const path of [...files, 'docs/cli.md']) {
  const write = WRITERS[path.split('.').at(-1) ?? '']?.();
  const before = write ? fs.readFileSync(path, 'utf8') : '';
  const after = before.replace(REGION, (_region, start, tables, end) => start + write?.(select(tables)) + end);
  if (after === before) continue;
  stale.push(path);
  if (!process.argv.includes('--check')) fs.writeFileSync(path, after);
}
if (process.argv.includes('--check') && stale.length > 0) {
  console.error(`These files are out of date. Run \`npm run generate\`.\n${stale.join('\n')}`);
  process.exitCode = 1;
}
