// Scripts and programs that were written for an old release work with the code in this checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { tempDir } from '../support/cleanup';
import { buildOldReleases, OLD_RELEASES, rootOf, start } from '../support/releases';
import { writeTree } from '../support/trees';

beforeAll(buildOldReleases, 600_000);

const COMMAND_COUNTS = { '0.1.0': 18, '0.2.0': 24 };

const printed = async (release, ...words) => (await start(release, ...words).ended).stdout;
const execute = ([command, ...words], options) =>
  execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe', timeout: 240_000, ...options });

/** Each is a list of words, such as `['draft', 'add']`. */
async function commandsOf(release, group = []) {
  const help = await printed(release, ...group, '--help');
  const commands = [];
  for (const [, name, options] of help.matchAll(/^ {2}(?!help )([a-z][a-z-]+) (\[options\])?/gm)) {
    if (options) commands.push([...group, name]);
    else if (name !== 'snapset') commands.push(...(await commandsOf(release, [...group, name])));
  }
  return commands;
}

async function usageOf(release, command) {
  return (await printed(release, ...command, '--help')).match(/^(Usage: .*| {2}(-\w, )?--[a-z-]+( <\S+>)?)/gm);
}

function exportsOf(release, file) {
  const text = fs.readFileSync(`${rootOf(release)}/dist/${file}`, 'utf8');
  return [...text.matchAll(/^export (?:declare \w+ |\{ \w+ as )(\w+)/gm)].map((match) => match[1]);
}

function runTypeScript(release, program) {
  const project = writeTree({
    'node_modules/snapset': { link: rootOf(release) },
    'node_modules/@types': { link: resolve('node_modules/@types') },
  });
  fs.copyFileSync(program, `${project}/program.mts`);
  const flags = ['--strict', '--skipLibCheck', '--module', 'node16', '--target', 'es2022'];
  execute([resolve('node_modules/.bin/tsc'), ...flags, 'program.mts'], { cwd: project });
  return execute([process.execPath, 'program.mjs', tempDir()], { cwd: project }).split('\n');
}

function runPython(release, program) {
  const root = rootOf(release);
  const packages = tempDir();
  execute([process.execPath, 'scripts/build-wheel.mjs'], { cwd: root });
  const wheel = `${root}/dist-wheel/${fs.readdirSync(`${root}/dist-wheel`)[0]}`;
  const flags = ['--quiet', '--disable-pip-version-check', '--root-user-action', 'ignore', '--target', packages];
  execute(['python3', '-m', 'pip', 'install', ...flags, '-c', 'test/python/test-requirements.txt', wheel]);
  return execute(['python3', program, tempDir()], { env: { ...process.env, PYTHONPATH: packages } }).split('\n');
}

describe.each(OLD_RELEASES)('%s', (old) => {
  test('is a different release from this one', async () => {
    const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    expect(await printed(old, '--version')).toBe(`${old}\n`);
    expect(await printed('new', '--version')).toBe(`${version}\n`);
    expect(version).not.toBe(old);
  });

  test('every command and option is still there', async () => {
    const commands = await commandsOf(old);
    expect(commands).toHaveLength(COMMAND_COUNTS[old]);
    for (const command of commands)
      expect(await usageOf('new', command)).toEqual(expect.arrayContaining(await usageOf(old, command)));
  });

  test.each(['index.d.ts', 'testing.d.ts'])('every name in %s is still exported', (file) => {
    const before = exportsOf(old, file);
    expect(before.length).toBeGreaterThan(3);
    expect(exportsOf('new', file)).toEqual(expect.arrayContaining(before));
  });

  test('a TypeScript program compiles and runs unedited, with the same results', () => {
    const program = `test/fixtures/program-${old}/program.mts`;
    const before = runTypeScript(old, program);
    expect(before.length).toBeGreaterThan(15);
    expect(runTypeScript('new', program)).toEqual(before);
  }, 600_000);
});

test('a Python program written for 0.2.0 runs unedited, with the same results', () => {
  const program = 'test/fixtures/program-0.2.0/program.py';
  const before = runPython('0.2.0', program);
  expect(before.length).toBeGreaterThan(15);
  expect(runPython('new', program)).toEqual(before);
}, 600_000);
