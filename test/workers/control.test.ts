import fs from 'node:fs';
import { publish, status } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, startCli, until } from '../support/cli';
import { currentText, items } from '../support/trees';

/** The parent's end of `watch --control`. */
function control(url, dir, ...flags) {
  const watcher = startCli(['watch', url, dir, '--control', '--local-grace', '0', '--interval', '100ms', ...flags]);
  const send = (message) =>
    watcher.child.stdin.write(`${typeof message === 'string' ? message : JSON.stringify(message)}\n`);
  const taken = {};
  const next = async (type) => {
    taken[type] = (taken[type] ?? -1) + 1;
    return until(() => watcher.events(type)[taken[type]]);
  };
  const answer = async (type, reply = { type: 'done' }) => {
    const request = await next(type);
    send({ ...reply, id: request.id });
    return request;
  };
  return { ...watcher, send, next, answer };
}

const release = (url, a, options) => publish(items({ a }), url, options);

test('a version is switched to once the parent has loaded it, and stays until the parent has unloaded it', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  const { version } = await release(url, '1', { message: 'two\nlines', labels: { k: 'v' } });
  const parent = control(url, dir, '--report', 'w');
  const first = await parent.answer('load');
  expect(first).toEqual({
    type: 'load',
    id: 1,
    version,
    dir: `${dir}/versions/${version}`,
    message: 'two\nlines',
    labels: { k: 'v' },
  });
  expect(await parent.next('switch')).toMatchObject({ version, load: 1 });

  await release(url, 'bad');
  await parent.answer('load', { type: 'failed', message: 'no good' });
  expect((await parent.next('error')).error).toMatchObject({
    code: 'rejected',
    message: expect.stringContaining('no good'),
  });
  expect(currentText(dir, 'a')).toBe('1');

  const good = await release(url, '2');
  let second;
  do second = await parent.next('load');
  while (second.version !== good.version && parent.send({ type: 'failed', id: second.id, message: '' }));
  parent.send({ type: 'done', id: second.id });
  const unload = await parent.next('unload');
  expect([unload.load, (await parent.next('switch')).load]).toEqual([1, second.id]);
  parent.send({ type: 'refresh', id: 7 });
  expect(await parent.next('status')).toMatchObject({ id: 7, status: { version: good.version } });
  expect(fs.existsSync(first.dir)).toBe(true);
  parent.send({ type: 'done', id: unload.id });
  await until(() => !fs.existsSync(first.dir));

  parent.send({ type: 'stop' });
  expect(await parent.ended).toMatchObject({ code: 0, stderr: '' });
  expect(parent.events('unload')).toHaveLength(1);
  expect((await status(url)).workers).toMatchObject([{ state: 'stopped' }]);
});

test('it ends when its input closes, even during a load, and does not report a clean stop', async () => {
  const url = tempDir();
  await release(url, '1');
  const parent = control(url, tempDir(), '--report', 'w');
  await parent.next('load');
  await until(async () => (await status(url)).workers.length > 0);
  parent.child.stdin.end();
  expect(await parent.ended).toMatchObject({ code: 0 });
  expect((await status(url)).workers[0].state).not.toBe('stopped');
});

test('a load that is no longer wanted is cancelled, and unloaded if it succeeds after all', async () => {
  const url = tempDir();
  await release(url, '1');
  const parent = control(url, tempDir());
  await parent.answer('load');
  await parent.next('switch');
  await release(url, '2');
  const { id } = await parent.next('load');
  await cli(['rollback', url]);
  expect(await parent.next('cancel')).toEqual({ type: 'cancel', id });
  parent.send({ type: 'done', id });
  expect(await parent.next('unload')).toMatchObject({ load: id });
  expect(await parent.stop()).toMatchObject({ code: 0 });
  expect(parent.events('switch')).toHaveLength(1);
});

test('a line that makes no sense gets a warning, and changes nothing', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await release(url, '1');
  const parent = control(url, dir);
  const lines = [
    'nonsense',
    'null',
    '{"type":"what"}',
    '{"type":"done"}',
    { type: 'done', id: 99 },
    { type: 'hold', dir: '/etc' },
  ];
  for (const line of lines) {
    parent.send(line);
    expect((await parent.next('warning')).message).toContain('A control line was ignored');
  }
  // As .NET writes a line.
  parent.send(`\uFEFF{"type":"done","id":${(await parent.next('load')).id}}\r`);
  await parent.next('switch');
  expect(await cli(['watch', url, dir, '--probe', '-'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--control'),
  });
});

test('after a stop, a failed probe does not count, and a hold lasts until it is released', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await release(url, '1');
  await cli(['pull', url, dir]);
  await release(url, '2');
  const parent = control(url, dir, '--probe', '-');
  const loaded = await parent.answer('load');
  const { id } = await parent.next('probe');
  const lines = [{ type: 'hold', dir: loaded.dir }, { type: 'stop' }, { type: 'failed', id, message: 'closed' }];
  parent.send(lines.map((line) => JSON.stringify(line)).join('\n'));
  parent.send({ type: 'refresh', id: 1 });
  await parent.next('status');
  expect(currentText(dir, 'a')).toBe('2');
  await release(url, '3');
  await cli(['pull', url, dir, '--local-grace', '0']);
  expect([fs.existsSync(loaded.dir), parent.child.exitCode]).toEqual([true, null]);
  parent.send({ type: 'release', dir: loaded.dir });
  expect(await parent.ended).toMatchObject({ code: 0 });
  expect(parent.events('error')).toEqual([]);
});

test('a --check ends with it', async () => {
  const url = tempDir();
  await release(url, '1');
  const parent = control(url, tempDir(), '--check', 'echo checking; sleep 300');
  await until(() => parent.seen.stderr.includes('checking'));
  parent.child.stdin.end();
  // Not before stderr has closed, which the check shares.
  expect(await parent.ended).toMatchObject({ code: 0 });
});

test('once the parent has asked for heartbeats, a report waits for its answer', async () => {
  const url = tempDir();
  const { version } = await release(url, '1');
  const parent = control(url, tempDir(), '--report', 'w', '--report-interval', '1s');
  const worker = async () => (await status(url)).workers[0];
  await parent.answer('load');
  await until(async () => (await worker())?.version === version);
  expect(parent.events('heartbeat')).toEqual([]);

  parent.send({ type: 'heartbeats' });
  await parent.next('heartbeat');
  const next = await release(url, '2');
  await parent.answer('load');
  await until(() => parent.events('switch').length === 2);
  expect((await worker()).version).toBe(version);

  let answered = 0;
  await until(async () => {
    for (const { id } of parent.events('heartbeat').slice(answered)) parent.send({ type: 'done', id });
    answered = parent.events('heartbeat').length;
    return (await worker()).version === next.version;
  });
  // A stop needs no further answer.
  parent.send({ type: 'stop' });
  expect(await parent.ended).toMatchObject({ code: 0, stderr: '' });
  expect((await worker()).state).toBe('stopped');
});

test.each([
  ['input', (parent) => parent.child.stdin.end()],
  ['output', (parent) => parent.child.stdout.destroy() && parent.send({ type: 'status', id: 1 })],
])('a parent that vanishes during a load is a death, when the %s closes first', async (_, vanish) => {
  const [url, dir] = [tempDir(), tempDir()];
  const good = await release(url, 'good');
  await cli(['pull', url, dir]);
  const fatal = await release(url, 'fatal');
  for (let deaths = 0; deaths < 3; deaths++) {
    const parent = control(url, dir, '--probation', '5m');
    expect((await parent.next('load')).version).toBe(fatal.version);
    vanish(parent);
    expect((await parent.ended).code).toBe(0);
  }
  expect((await control(url, dir, '--probation', '5m').next('load')).version).toBe(good.version);
});
