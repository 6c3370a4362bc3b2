// Writes dist-wheel/*.whl: the Python package, with the command in it. It needs Python 3.11 or later, with pip.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { bundleStandalone } from './bundle.mjs';

const project = '.cache/wheel';

for (const folder of [project, 'dist-wheel']) fs.rmSync(folder, { recursive: true, force: true });
const filter = (path) => !path.endsWith('__pycache__');
for (const name of ['pyproject.toml', 'src'])
  fs.cpSync(`packages/python/${name}`, `${project}/${name}`, { recursive: true, filter });
fs.copyFileSync('LICENSE', `${project}/LICENSE`);
await bundleStandalone(`${project}/src/snapset/_bundle`, 'wheel');

const pip = ['-m', 'pip', 'wheel', '--quiet', '--no-deps', '--disable-pip-version-check', '--wheel-dir', 'dist-wheel'];
try {
  execFileSync(process.env.PYTHON ?? 'python3', [...pip, `./${project}`], { stdio: 'inherit' });
} catch {
  console.error('The wheel was not built. It needs Python 3.11 or later with pip: as python3, or named by PYTHON.');
  process.exit(1);
}
console.log(`dist-wheel/${fs.readdirSync('dist-wheel')[0]}`);
