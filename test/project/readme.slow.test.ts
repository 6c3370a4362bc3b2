// Runs the README's example from its own text. package.system.test.ts covers the install.
import fs from 'node:fs';
import { resolve } from 'node:path';
import { CLI, launch, until } from '../support/cli';
import { codeBlocksOf } from '../support/markdown';
import { writeTree } from '../support/trees';

const [commands, install, publish, worker, ...others] = codeBlocksOf('README.md').map(({ text }) => text);

/** A project as `npm install` leaves it, with the README's worker saved in it. */
function newProject() {
  const cwd = writeTree({
    'worker.mjs': worker,
    'node_modules/snapset': { link: resolve('.') },
    'node_modules/.bin/snapset': { link: CLI },
  });
  const afterInstall = install.replace(/^npm install .*\n/, '');
  async function run(script) {
    expect(await launch('sh', ['-ec', afterInstall + script], { cwd }).ended).toMatchObject({ code: 0 });
  }
  return {
    run,
    startWorker: () => launch(process.execPath, ['worker.mjs'], { cwd }),
    publishConfig(text) {
      fs.writeFileSync(`${cwd}/rules/config.json`, text);
      return run(publish.match(/^snapset publish .*/m)[0]);
    },
  };
}

test('the README names real scripts, and has no block that these tests leave out', () => {
  expect(commands).toBe('npm run demo\nnpm test\n');
  expect(Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).scripts)).toEqual(
    expect.arrayContaining(['demo', 'test']),
  );
  expect(others).toEqual([]);
});

test('the worker swaps in a new version, reports one that fails to load, and stops cleanly', async () => {
  const project = newProject();
  await project.run(publish);
  const { seen, stop } = project.startWorker();
  await until(() => seen.stdout.includes('{ threshold: 0.5 }'));

  await project.publishConfig('{ "threshold": 0.7 }');
  await until(() => seen.stdout.includes('{ threshold: 0.7 }'));

  await project.publishConfig('{ "threshold": ');
  await until(() => /failed to load: .*JSON/.test(seen.stderr));
  const printedBefore = seen.stdout.length;
  expect(await until(() => seen.stdout.slice(printedBefore))).toMatch(/^({ threshold: 0.7 }\n)+$/);

  expect(await stop('SIGINT')).toMatchObject({ code: 0 });
});

test('a worker says why it cannot start: nothing is published, or the only version fails to load', async () => {
  const project = newProject();
  const early = project.startWorker();
  await until(() => early.seen.stderr.includes("type: 'waiting'"));
  await early.stop();

  await project.run('mkdir rules');
  await project.publishConfig('not JSON');
  const { seen } = project.startWorker();
  await until(() => /failed to load: .*JSON/.test(seen.stderr));
  expect(seen.stdout).toBe('');
});
