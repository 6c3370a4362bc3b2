import fs from 'node:fs';
import * as core from '@snapset/core';
import { copy, listDatasets, mirror, pin, publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { down } from '../support/fleet';
import { bucketWorld, HOUR } from '../support/listing';
import { failOn, leaveStanding, onceIn, paperFleet, paperWorld } from '../support/rollouts';
import { editManifest } from '../support/spy-store';
import { items, writeTree } from '../support/trees';

const denied = () => Promise.reject(new core.SnapsetError('access_denied', 'denied', { hint: '' }));

test("list finds datasets at any depth and inside others, and never enters a dataset's own folders", async () => {
  const { store, publish, at, list } = bucketWorld();
  const names = ['', 'a', 'a/inner', 'team/history', 'team/versions', 'team/x/y/z'];
  for (const name of names) await publish(name, name);
  await core.tag(at('a'), 'latest', 'kept');
  store.reset();
  expect((await list()).map(({ name }) => name)).toEqual(names);
  const listings = store.calls.filter(({ method }) => method === 'list');
  expect(listings.filter(({ options }) => !options.shallow)).toEqual([]);
  expect(listings.filter(({ key }) => /[0-9a-f]{64}|tags\//.test(key))).toEqual([]);
  expect(store.writes()).toEqual([]);
});

test('a row has the version of `latest`, or else the newest, and counts the workers as status does', async () => {
  const { clock, publish, report, row } = bucketWorld();
  const old = await publish('a', 'old');
  await report('a', 'stale', { version: old.version });
  clock.advance(HOUR);
  const { version } = await publish('a', 'newer');
  await report('a', 'current', { version });
  await report('a', 'behind', { version: old.version });
  await report('a', 'failing', { version: old.version, error: { code: 'disk', message: 'full' } });
  await report('a', 'stopped', { version, stopped: true });
  await publish('b', '1', { channel: 'blue' });
  clock.advance(1000);
  await publish('a', 'next', { channel: 'next' });
  const green = await publish('b', '2', { channel: 'green' });
  expect(await row('a')).toMatchObject({
    url: 'memory:/a',
    channel: 'latest',
    version,
    files: 1,
    bytes: 5,
    workers: { current: 1, behind: 1, failing: 1, stale: 1, stopped: 1 },
    problems: ['workers_failing', 'workers_stale'],
  });
  expect(await row('b')).toMatchObject({ channel: 'green', version: green.version, problems: [] });
});

test("what cannot be read is a row, and another tool's manifest.json is none", async () => {
  const { store, publish, put, report, list } = bucketWorld();
  for (const name of ['damaged', 'down', 'fine', 'lost', 'no-reports', 'replaced', 'unlisted'])
    await publish(name, '1');
  await report('no-reports', 'w', {});
  await put('damaged/manifest.json', '{"format":');
  await put('garbage/manifest.json', 'garbage');
  await put('newer/manifest.json', '{"format":99}');
  await put('replaced/manifest.json', '{"name":"x"}');
  await put('secret/file', '');
  await put('lost+found/file', '');
  await put('site/manifest.json', '\uFEFF{"name":"a web app"}');
  await put('tool/manifest.json', '{"format":1,"files":[]}');
  await put('site/versions/1.0/index.html', '');
  await put('dbt/manifest.json', 'x'.repeat(300_000));
  await put('odd/../manifest.json', 'garbage');
  await store.inner.delete(['lost/manifest.json'], {});
  store.before = ({ method, key }) => {
    if (key === 'down/manifest.json' || key === 'no-reports/consumers/') return down();
    const isPrivate = key.startsWith('secret/') || key.startsWith('lost+found/');
    return isPrivate || (method === 'list' && key.startsWith('unlisted/')) ? denied() : undefined;
  };
  const rows = await list();
  expect(Object.fromEntries(rows.map(({ name, error }) => [name, error?.code]))).toStrictEqual({
    damaged: 'integrity',
    down: 'unreachable',
    fine: undefined,
    garbage: 'integrity',
    lost: 'not_found',
    newer: 'unsupported',
    'no-reports': 'unreachable',
    replaced: 'integrity',
    secret: 'access_denied',
    unlisted: undefined,
  });
  expect(rows.at(-1)).toMatchObject({ version: expect.any(String), workers: undefined, problems: ['workers_unknown'] });
  expect(core.listMetrics({ datasets: rows }, 0)).toContain('snapset_dataset_readable{url="memory:/unlisted"} 0');
  expect(rows.toSorted(core.byTrouble).slice(-2)).toMatchObject([{ name: 'unlisted' }, { name: 'fine' }]);
});

test('a URL that cannot be listed is a failure, and not an empty list', async () => {
  const { store, publish, list } = bucketWorld();
  await publish('a', '1');
  store.before = denied;
  await expect(list()).rejects.toMatchObject({ code: 'access_denied' });
});

test('a second listing downloads no report that has not changed, and a name cannot leave the URL', async () => {
  const { store, publish, report, root } = bucketWorld();
  await report('a', 'w', { version: (await publish('a', '1')).version });
  const lister = new core.DatasetLister(root());
  const first = await lister.list();
  store.reset();
  expect(await lister.list()).toEqual(first);
  expect(store.bytes.down).toBe(0);
  for (const name of ['..', 'a/../..', '/a', 'a//b']) expect(() => lister.open(name)).toThrow('is not a path below');
});

test("a failed rollout is a problem until the channel's next release", async () => {
  const { fleet, dataset, publish } = await paperWorld(4, { behave: onceIn(failOn) });
  const row = async () => (await core.list(dataset())).datasets[0];
  await fleet.rollout('next').catch(() => {});
  expect((await row()).problems).toContain('rollout_failed');
  await publish('stable');
  await publish('a fix', { channel: 'next' });
  expect((await row()).problems).toContain('rollout_failed');
  await publish('a fix');
  expect((await row()).problems).not.toContain('rollout_failed');
});

test("metrics keep users' text as text", async () => {
  const { clock, publish, root } = bucketWorld();
  await publish('a', '1', { owner: 'a "b"\n\\', dueEvery: '1h' });
  clock.advance(2 * HOUR);
  const lines = core.listMetrics(await core.list(root()), clock.now).split('\n');
  const labels = String.raw`url="memory:/a",owner="a \"b\"\n\\"`;
  expect(lines).toContain(`snapset_dataset_overdue{${labels}} 1`);
  expect(lines).toContain(`snapset_dataset_age_seconds{${labels},channel="latest"} 7200`);
});

test('the command prints a table, --check fails on an overdue dataset, and status points to list', async () => {
  const root = tempDir();
  const empty = await cli(['list', root, '--check']);
  expect(empty).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no dataset') });
  await json('publish', writeTree({ n: '1' }), `${root}/team/a b`, '--owner', '\x1b[2Jme', '--due-every', '1d');
  // This variable is meant for `watch`.
  const fine = await cli(['list', root, '--check'], { env: { SNAPSET_CHECK: './smoke-test' } });
  expect(fine.stdout).toMatch(
    /\nteam\/a b {2}\\u001b\[2Jme {2}[0-9a-f]{12} {2}\d+s +1 B +none +due every 1d, last ran/,
  );
  expect(fine.code).toBe(0);
  await publish(items({ n: '1' }), `${root}/late`, { dueEvery: '1ms' });
  await pin(`${root}/late`);
  await publish(items({ n: '2' }), `${root}/late`);
  expect((await cli(['list', root])).stdout).toMatch(/OVERDUE: due every 1ms.*; latest is pinned, and \w{12} waits/);
  expect((await cli(['status', `${root}/late`])).stdout).toContain('No owner; OVERDUE: due every 1ms, last ran');
  const late = await cli(['list', root, '--check', '--json']);
  expect(late).toMatchObject({ code: 1, stderr: 'snapset: 1 dataset is overdue.\n' });
  expect(JSON.parse(late.stdout).datasets).toMatchObject([{ name: 'late', overdue: true }, { overdue: false }]);
  const { code, stderr } = await cli(['status', root]);
  expect(code).toBe(5);
  expect(stderr).toContain('has datasets below it. `snapset list` shows them');
  for (const command of [copy, mirror]) await expect(command(root, tempDir())).rejects.toThrow('has datasets below it');
});

test('a publish of the stable version warns that the rollout will replace it', async () => {
  const { fleet, publish } = await paperWorld(4);
  await leaveStanding((options) => fleet.rollout('next', options));
  expect((await publish('stable')).warnings).toEqual([expect.stringContaining('will replace this version')]);
  expect((await publish('next')).warnings).toEqual([]);
});

test("a stalled rollout's advice names its channel, and a mirror does not count the rollout as its own", async () => {
  const root = tempDir();
  const fleet = paperFleet(new core.DirectoryStore(`${root}/origin`), 2);
  await publish(items({ n: '1' }), `${root}/origin`);
  await publish(items({ n: '2' }), `${root}/origin`, { channel: 'next' });
  await leaveStanding((options) => fleet.rollout('next', options));
  await mirror(`${root}/origin`, `${root}/mirror`);
  const { datasets } = await listDatasets(root);
  expect(datasets.map(({ channels }) => channels[0].rollout)).toEqual([undefined, 'running']);
  expect((await cli(['status', `${root}/mirror`])).stdout).toContain("This is the origin's rollout");
  fs.rmSync(`${root}/origin/consumers/rollouts`, { recursive: true });
  await editManifest(new core.DirectoryStore(`${root}/origin`), ({ channels }) => {
    channels.latest.rollout.waves[0].openedAt = channels.latest.rollout.startedAt = '2020-01-01T00:00:00.000Z';
    channels.prod = channels.latest;
  });
  expect((await cli(['status', `${root}/origin`])).stdout).toContain('`snapset rollback <url> --channel prod`');
});

test.each(['answers', 'is gone'])('a take-over from an origin that %s leaves its rollout stalled', async (state) => {
  const root = tempDir();
  const [origin, successor] = [`${root}/origin`, `${root}/successor`];
  await publish(items({ n: '1' }), origin);
  await publish(items({ n: '2' }), origin, { channel: 'next' });
  await leaveStanding((options) => paperFleet(new core.DirectoryStore(origin), 2).rollout('next', options));
  await editManifest(new core.DirectoryStore(origin), ({ channels }) => {
    // The fleet's clock is not the take-over's.
    channels.latest.rollout.waves[0].openedAt = new Date().toISOString();
  });
  await mirror(origin, successor);
  if (state === 'is gone') fs.rmSync(origin, { recursive: true });
  const { warnings } = await mirror(origin, successor, { takeOver: true });
  expect(warnings.at(-1)).toMatch(/^The rollout to .latest. stands still/);
  const stateOfRollout = async () => (await listDatasets(successor)).datasets[0].channels[0].rollout;
  expect(await stateOfRollout()).toBe('stalled');
  const hasReported = () => fs.existsSync(`${successor}/consumers/rollouts/latest.json`);
  await leaveStanding(
    (options) => paperFleet(new core.DirectoryStore(successor), 2).rollout('next', options),
    hasReported,
  );
  expect(await stateOfRollout()).toBe('running');
});
