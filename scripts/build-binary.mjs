// Writes dist-binary/snapset: a copy of the Node that runs this script, with the command inside it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { inject } from 'postject';
import { bundleStandalone } from './bundle.mjs';

/** Node looks at this mark to learn that it holds a program. */
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';
const [work, output] = ['.cache/binary', 'dist-binary'];
const binary = `${output}/snapset`;

if (!fs.readFileSync(process.execPath).includes(FUSE)) {
  console.error('This Node cannot become a single executable. Run the build with one from nodejs.org.');
  process.exit(1);
}
for (const folder of [work, output]) fs.rmSync(folder, { recursive: true, force: true });
await bundleStandalone(`${work}/files`, 'executable');

const names = fs.readdirSync(`${work}/files`, { recursive: true });
const files = names.map((name) => [name, `${work}/files/${name}`]).filter(([, path]) => fs.statSync(path).isFile());
const { 'cli.cjs': main, 'cli-licenses.txt': licenses, ...assets } = Object.fromEntries(files);
const config = { main, assets, output: `${work}/blob`, disableExperimentalSEAWarning: true };
fs.writeFileSync(`${work}/config.json`, JSON.stringify(config));
execFileSync(process.execPath, ['--experimental-sea-config', `${work}/config.json`], { stdio: 'pipe' });

fs.mkdirSync(output);
fs.copyFileSync(licenses, `${output}/licenses.txt`);
fs.copyFileSync(process.execPath, binary);
fs.chmodSync(binary, 0o755);
// macOS runs no program whose signature is wrong, and the injection would make it so.
const codesign = (...args) => process.platform === 'darwin' && execFileSync('codesign', [...args, binary]);
codesign('--remove-signature');
await inject(binary, 'NODE_SEA_BLOB', fs.readFileSync(config.output), {
  sentinelFuse: FUSE,
  machoSegmentName: 'NODE_SEA',
});
codesign('--sign', '-');
console.log(binary);
