import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { launch } from './cli';

/** Builds a commit of this repository, with the dependencies that it locked. Returns its folder. */
export function buildRelease(commit, parent = os.tmpdir()) {
  const root = fs.mkdtempSync(join(parent, 'snapset-release-'));
  execFileSync('tar', ['-x', '-C', root], { input: execFileSync('git', ['archive', commit], { maxBuffer: 1 << 28 }) });
  const pnpm = /pnpm@[\d.]+/.exec(fs.readFileSync(`${root}/scripts/setup.mjs`, 'utf8'))[0];
  const inRoot = (...words) => execFileSync(words[0], words.slice(1), { cwd: root, stdio: 'pipe' });
  inRoot('npx', '--yes', pnpm, 'install', '--frozen-lockfile', '--filter', 'snapset', '--ignore-scripts');
  inRoot(process.execPath, 'scripts/build.mjs');
  return root;
}

const COMMITS = { '0.1.0': '538f1a2', '0.2.0': 'f07e919' };
export const OLD_RELEASES = Object.keys(COMMITS);

/** The built folder of an old release, or of this checkout for `new`. Several test files share each build. */
export function rootOf(release) {
  if (release === 'new') return resolve('.');
  const root = resolve('.cache/releases', COMMITS[release]);
  if (fs.existsSync(root)) return root;
  fs.mkdirSync(dirname(root), { recursive: true });
  const built = buildRelease(COMMITS[release], dirname(root));
  try {
    fs.renameSync(built, root);
  } catch (error) {
    // Another test file may have built the same release at the same time.
    if (!fs.existsSync(root)) throw error;
    fs.rmSync(built, { recursive: true });
  }
  return root;
}

export function buildOldReleases() {
  for (const release of OLD_RELEASES) rootOf(release);
}

export const start = (release, ...args) => launch(process.execPath, [`${rootOf(release)}/dist/cli.cjs`, ...args]);

/** Runs a release's command, which must succeed, and returns its JSON. */
export async function run(release, ...args) {
  const { code, stdout, stderr } = await start(release, ...args, '--json').ended;
  if (code !== 0) throw new Error(`snapset ${args.join(' ')} (${release}) exited with ${code}: ${stderr}${stdout}`);
  return JSON.parse(stdout);
}
