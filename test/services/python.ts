import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';

/** Installs pinned packages into a virtual environment under .cache, once. Returns its bin folder. */
export function virtualEnvironment(name, requirements, pipFlags = []) {
  const root = resolve('.cache', `${name}-venv`);
  const [marker, wanted] = [`${root}/installed`, fs.readFileSync(requirements, 'utf8')];
  if (!fs.existsSync(marker) || fs.readFileSync(marker, 'utf8') !== wanted) {
    console.error(`Installing ${name} from PyPI (once)…`);
    execFileSync('python3', ['-m', 'venv', '--clear', root], { stdio: 'inherit' });
    execFileSync(`${root}/bin/pip`, ['install', '--quiet', ...pipFlags, '-r', requirements], { stdio: 'inherit' });
    fs.writeFileSync(marker, wanted);
  }
  return `${root}/bin`;
}
