import fs from 'node:fs';
import { createConsumer, publish, pull, status } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { COMBINATIONS, keysOf, open } from '../support/datasets';
import { currentText, items, noise } from '../support/trees';

describe.each(COMBINATIONS)('$name', ({ url: freshUrl, manifest }) => {
  test('canary, promote, roll back, pin and unpin, signed, with no data copied', async () => {
    const [url, dir, key] = [freshUrl(), tempDir(), `${tempDir()}/key`];
    await json('keygen', key);
    const served = async () => (await pull(url, dir, { trust: `${key}.pub` })) && currentText(dir, 'n');
    await publish(items({ n: '1' }), url, { manifest, sign: key });
    await publish(items({ n: '2' }), url, { channel: 'canary' });
    expect(await served()).toBe('1');
    const objects = await keysOf(url);

    await json('promote', url, 'canary', '--to', 'latest', '--sign', key, '--by', 'deploy');
    expect(await served()).toBe('2');
    await json('rollback', url, '--pin', '--sign', key, '-m', 'bad scores');
    expect(await served()).toBe('1');
    expect(await keysOf(url)).toEqual(objects);

    expect(await publish(items({ n: '3' }), url, { sign: key })).toMatchObject({
      changed: true,
      live: false,
      pinned: true,
    });
    expect(await served()).toBe('1');
    await json('unpin', url, '--sign', key);
    expect(await served()).toBe('3');
    await json('remove-channel', url, 'canary');
    const entries = await json('log', url);
    expect(entries.map(({ action }) => action).reverse()).toEqual([
      'publish',
      'publish',
      'promote',
      'rollback',
      'publish',
      'unpin',
      'remove-channel',
    ]);
    expect(entries).toContainEqual(expect.objectContaining({ action: 'promote', by: 'deploy' }));
    expect(await cli(['pull', url, tempDir(), '--channel', 'canary'])).toMatchObject({ code: 5 });
  });

  test('diff, cat, verify and doctor', async () => {
    const url = freshUrl();
    await publish(items({ gone: 'x', edited: 'one', same: noise(300_000) }), url, { manifest });
    const { prefix } = await publish(items({ added: 'new', edited: 'three', same: noise(300_000) }), url);
    expect(await json('diff', url)).toMatchObject({
      added: [{ path: 'added', size: 3 }],
      removed: [{ path: 'gone', size: 1 }],
      changed: [{ path: 'edited', before: { size: 3 }, after: { size: 5 } }],
    });
    expect(await cli(['cat', url, 'edited'])).toMatchObject({ code: 0, stdout: 'three' });
    const before = await keysOf(url, '');
    expect(new Set((await json('doctor', url)).findings.map(({ result }) => result))).toEqual(new Set(['ok']));
    expect(await keysOf(url, '')).toEqual(before);

    expect(await json('verify', url)).toMatchObject({ ok: true });
    const [pack] = await keysOf(url, `${prefix}/packs/`);
    await open(url).objects.delete([pack], {});
    expect(await cli(['verify', url])).toMatchObject({ code: 4, stdout: expect.stringContaining(pack.slice(-70)) });
  });

  test('status shows the fleet, and wait names the laggard', async () => {
    const url = freshUrl();
    await publish(items({ n: '1' }), url, { manifest, keep: 1, grace: 0 });
    const good = stopped(createConsumer({ url, dir: tempDir(), report: 'eu/worker 1', interval: '50ms' }));
    const gate = `${tempDir()}/open`;
    const check = 'test "$(cat "$SNAPSET_PATH/n")" = 1 || test -e "$GATE"';
    const picky = startCli(['watch', url, tempDir(), '--report', 'picky', '--interval', '50ms', '--check', check], {
      env: { GATE: gate },
    });
    await good.start();
    expect((await json('wait', url, '--consumers', '2')).ready).toEqual(['eu/worker 1', 'picky']);

    const { gc: collected } = await publish(items({ n: '2' }), url);
    expect(collected.retired).toEqual([]);
    await until(async () => (await status(url)).workers.map(({ state }) => state).join() === 'current,failing');
    expect((await cli(['status', url])).stdout).toMatch(/picky +latest +failing .*--check exited with 1/);
    expect(await cli(['wait', url, '--timeout', '0s'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/1 of 2 workers.*"picky" \(failing/),
    });

    fs.writeFileSync(gate, '');
    await json('wait', url, '--consumers', '2');
    expect((await json('gc', url)).retired).toHaveLength(1);
    await picky.stop();
    expect((await status(url)).workers.map(({ state }) => state)).toEqual(['current', 'stopped']);
  });
});
