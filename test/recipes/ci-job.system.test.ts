import fs from 'node:fs';
import { json as readJson } from 'node:stream/consumers';
import { log, publish } from '@snapset/snapset';
import { parse } from 'yaml';
import { installActionlint } from '../services/actionlint';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { serve } from '../support/mocks';
import { currentText, items, writeTree } from '../support/trees';
import { blocksOf, paste, run, untilWorkerIs } from './recipe';

const BLOCKS = ['first', 'watch', 'script', 'workflow', 'list'];
const AWKWARD = '--fix "quotes", \\n, $(touch ran) & <!channel>\nsecond line';
const ESCAPED = '--fix "quotes", \\n, $(touch ran) &amp; &lt;!channel&gt;\nsecond line';
const script = (code) => ({ executable: `#!/bin/sh\n${code}\n` });

/** A checkout with the user's three programs, a worker on the first version, and a chat service. */
async function project() {
  const [bucket, dir] = [tempDir(), tempDir()];
  const url = `${bucket}/ranker`;
  const page = blocksOf('ci-job', BLOCKS, {
    's3://data': bucket,
    '/var/cache/ranker': dir,
    '--bake 5m': '--bake 1s --waves 100%',
  });
  const cwd = writeTree({
    'release.sh': page.script,
    'out/n': '1',
    build: script('[ "$CONTENT" != unbuilt ] || { echo no input; exit 9; }; printf %s "$CONTENT" > out/n'),
    'smoke-test': script('! grep broken "$1/n"'),
    gate: script('[ "$CONTENT" != slow ] || { echo "latency is up on $SNAPSET_MEMBERS"; exit 1; }'),
  });
  const chat = { status: 200, messages: [] };
  const webhook = await serve(async (request, response) => {
    chat.messages.push(await readJson(request));
    response.writeHead(chat.status).end();
  });
  await run(page.first, { cwd });
  paste(page.watch, { env: { SNAPSET_REPORT_INTERVAL: '1s' } });
  await untilWorkerIs(url, 'current');

  const step = parse(page.workflow).jobs.release.steps.at(-1);
  const secrets = { CHAT_WEBHOOK: webhook, MESSAGE: AWKWARD };
  expect(Object.keys(step.env)).toEqual(['DATASET', ...Object.keys(secrets)]);
  const release = (content) => paste(step.run, { cwd, env: { ...step.env, ...secrets, CONTENT: content } });
  return { page, url, cwd, chat, release, version: () => currentText(dir, 'n') };
}

test('the linters pass the script and the workflow', async () => {
  const page = blocksOf('ci-job', BLOCKS);
  const cwd = writeTree({ 'release.sh': page.script, 'release.yml': page.workflow });
  const linting = paste(`shellcheck release.sh && '${installActionlint()}' release.yml`, { cwd });
  expect(await linting.ended).toMatchObject({ code: 0, stdout: '' });
});

test("a release reaches the worker and the chat, and people's text stays text", async () => {
  const { page, url, cwd, chat, release, version } = await project();
  expect(await release('2').ended).toMatchObject({ code: 0 });
  expect(version()).toBe('2');
  expect(chat.messages).toEqual([
    { mrkdwn: false, text: expect.stringContaining(`Release of ${url} succeeded: ${ESCAPED}\n`) },
  ]);
  expect(await log(url, { channel: 'next' })).toMatchObject([{ message: AWKWARD }]);
  expect(fs.existsSync(`${cwd}/ran`)).toBe(false);

  chat.status = 500;
  expect(await release('2').ended).toMatchObject({ code: 22, stderr: expect.stringContaining('500') });

  expect((await run(page.list)).stdout).toContain('search-team');
  await publish(items({ n: '2' }), url, { dueEvery: '1s' });
  await until(async () => (await paste(page.list).ended).code === 1);
});

test('a failure of any step fails the job, reaches the chat with its cause, and leaves the old version', async () => {
  const { url, chat, release, version } = await project();
  for (const [content, code, cause] of [
    ['unbuilt', 9, 'no input'],
    ['broken', 1, 'broken'],
    ['slow', 1, 'latency is up on host-1'],
  ]) {
    expect(await release(content).ended).toMatchObject({ code });
    const [{ text }] = chat.messages.splice(0);
    expect(text).toContain(`Release of ${url} FAILED: ${ESCAPED}\n`);
    expect(text).toContain(cause);
    await until(() => version() === '1');
  }
});

test('a job that is cancelled tells the chat, and the next run ends its rollout', async () => {
  const { cwd, chat, release, version } = await project();
  writeTree({ gate: script('[ -e waited ] || { touch waited; sleep 100; }') }, cwd);
  const cancelled = release('2');
  await until(() => fs.existsSync(`${cwd}/waited`));
  await cancelled.stop();
  expect(await release('2').ended).toMatchObject({ code: 0 });
  expect(version()).toBe('2');
  expect(chat.messages.map(({ text }) => /FAILED|succeeded/.exec(text)[0])).toEqual(['FAILED', 'succeeded']);
});
