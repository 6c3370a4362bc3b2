import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { tempDir } from '../support/cleanup';
import { launch } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { tokenSentBy } from '../support/google';
import { currentTree, readTree, writeTree } from '../support/trees';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: process.env, encoding: 'utf8', stdio: 'pipe' });

const program = `
  const store = createMemoryStore();
  publish([{ path: 'a', content: 'hello' }], store)
    .then(async () => {
      const consumer = createConsumer({ url: store, dir: process.argv[2] as string, load: (snapshot) => snapshot.entries().length });
      await consumer.start();
      const count: number = await consumer.use((value) => value);
      // @ts-expect-error: the types are real, so a misspelt option does not compile.
      const error = await publish('.', store, { mesage: '' }).catch((thrown: unknown) => thrown);
      await consumer.stop();
      const { changed } = await publish([{ path: 'a', content: 'hello' }], process.argv[3] as string);
      console.log(count, error instanceof SnapsetError && error.code, changed);
    });`;
const imports = `import { createConsumer, publish, SnapsetError } from 'snapset'; import { createMemoryStore } from 'snapset/testing';`;

/** A copy of the files that git knows, committed, so that this also tests work that is not committed yet. */
function checkout() {
  const copy = tempDir();
  for (const path of run('.', 'git', 'ls-files', '-zco', '--exclude-standard').split('\0')) {
    if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.cpSync(path, `${copy}/${path}`, { verbatimSymlinks: true });
  }
  run(
    copy,
    'sh',
    '-c',
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
  );
  return copy;
}

function tarball() {
  const folder = tempDir();
  // Without scripts: a build now would pull dist/ from under the other tests. `test:system` has just made one.
  const copy = checkout();
  fs.cpSync('dist', `${copy}/dist`, { recursive: true });
  run(copy, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  return `${folder}/${fs.readdirSync(folder)[0]}`;
}

test.each([
  ['a packed tarball', tarball],
  ['a git URL', () => `git+file://${checkout()}`],
])(
  'installed from %s: the command, and the typed library from ESM and CommonJS',
  async (_name, spec) => {
    const project = writeTree({ 'package.json': '{}', 'esm.mts': imports + program, 'cjs.cts': imports + program });
    run(project, 'npm', 'install', '--engine-strict', spec(), '@types/node@20');

    const source = writeTree({ 'a/b': 'text' });
    for (const url of Object.values(freshUrl).map((fresh) => fresh())) {
      const dir = tempDir();
      run(project, 'node_modules/.bin/snapset', 'publish', source, url);
      run(project, 'node_modules/.bin/snapset', 'pull', url, dir);
      expect(currentTree(dir)).toEqual(readTree(source));
    }
    const installed = (args, env) => launch(`${project}/node_modules/.bin/snapset`, args, { env }).ended;
    expect(await tokenSentBy(installed)).toBe('Bearer the-token');

    run(
      project,
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'node16',
      '--target',
      'es2022',
      'esm.mts',
      'cjs.cts',
    );
    // That it ends at all shows that nothing is left open; `2>&1` shows that the library printed nothing.
    for (const file of ['esm.mjs', 'cjs.cjs']) {
      expect(run(project, 'sh', '-c', 'node "$0" "$1" "$2" 2>&1', file, tempDir(), freshUrl.s3())).toBe(
        '1 invalid_input true\n',
      );
    }
  },
  600_000,
);
