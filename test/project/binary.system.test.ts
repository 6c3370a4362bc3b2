// The single executable, copied out of the checkout, with no Node and no Python to find.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { COMBINATIONS } from '../support/datasets';
import { tokenSentBy } from '../support/google';
import { serve } from '../support/mocks';
import { threadsSeenBy, writeSpy } from '../support/threads';
import { currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

const home = fs.mkdtempSync(`${os.tmpdir()}/snapset-binary-`);
const start = (args, env = {}) => launch(`${home}/snapset`, args, { cwd: home, env: { PATH: home, ...env } });

beforeAll(() => {
  execFileSync(process.execPath, ['scripts/build-binary.mjs'], { stdio: 'pipe' });
  fs.copyFileSync('dist-binary/snapset', `${home}/snapset`);
}, 300_000);
afterAll(() => fs.rmSync(home, { recursive: true }));

async function runOnThreads(...words) {
  const running = start([...words, '-q', '--threads', '2'], { NODE_OPTIONS: `--require ${writeSpy()}` });
  expect(await threadsSeenBy(running)).toMatchObject({ code: 0, stderr: '', threads: 2 });
}

test.each(COMBINATIONS)('$name: it publishes and pulls, on threads', async ({ url: fresh, flags }) => {
  const [url, dir, source] = [fresh(), tempDir(), writeTree({ model: noise(25 * MIB), 'a.json': '{}' })];
  await runOnThreads('publish', source, url, ...flags);
  await runOnThreads('pull', url, dir);
  expect(currentTree(dir)).toEqual(readTree(source));
});

test("it holds Google's library for credentials", async () => {
  expect(await tokenSentBy((args, env) => start(args, env).ended)).toBe('Bearer the-token');
});

test('it watches the datasets of a file, over HTTP, and has the page and the media types', async () => {
  const [store, source] = [tempDir(), writeTree({ 'a.json': '{}' })];
  expect(await start(['publish', source, store, '--layout', 'files']).ended).toMatchObject({ code: 0, stderr: '' });
  const url = await serve((request, response) => response.end(fs.readFileSync(store + request.url)));
  const folder = writeTree({ config: `root: data\ndatasets:\n  a: { url: "${url}" }` });
  const host = start(['watch', '--config', `${folder}/config`, '--json']);
  await until(() => host.events('switch').length);
  expect(currentTree(`${folder}/data/a`)).toEqual(readTree(source));
  const page = start(['ui', store, '--json']);
  expect(await (await fetch((await until(() => page.events('listening')[0])).url)).text()).toContain('<script');
});
