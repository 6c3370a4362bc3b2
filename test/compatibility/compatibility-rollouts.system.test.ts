// Old releases take part in rollouts and probations beside the code in this checkout.
import fs from 'node:fs';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { prefixesOf } from '../support/datasets';
import { buildOldReleases, run, start } from '../support/releases';
import { currentText, writeTree } from '../support/trees';

beforeAll(buildOldReleases, 600_000);

const treeOf = (n) => writeTree({ n: `${n}` });

/** A signed dataset on the version "stable", with one trusting worker of each of these releases. */
async function signedFleet(publisher, releases) {
  const url = tempDir();
  const home = tempDir();
  const key = `${home}/key`;
  const publish = (n, ...flags) => run(publisher, 'publish', treeOf(n), url, '--sign', key, ...flags);
  await run(publisher, 'keygen', key);
  await publish('stable');

  // A worker refuses the version "bad", and notes that it was given it.
  const checkOf = (name) => `! grep -q bad "$SNAPSET_PATH/n" || { touch '${home}/${name}.refused'; exit 1; }`;
  const startWorker = (release, name) => {
    const reporting = ['--report', name, '--report-interval', '2s', '--interval', '500ms'];
    const flags = [...reporting, '--json', '--trust', `${key}.pub`, '--check', checkOf(name)];
    return start(release, 'watch', url, `${home}/${name}`, ...flags);
  };
  const names = releases.map((_release, index) => `w${index}`);
  const workers = releases.map((release, index) => startWorker(release, names[index]));
  const settle = () => run('new', 'wait', url, '--consumers', `${names.length}`);
  await settle();
  return {
    url,
    key,
    workers,
    publish,
    settle,
    startWorker,
    rollout: (version, ...flags) => ['rollout', url, version, '--sign', key, '--waves', '1,100%', ...flags],
    served: () => names.map((name) => currentText(`${home}/${name}`, 'n')),
    refusers: () => names.filter((name) => fs.existsSync(`${home}/${name}.refused`)),
  };
}

/** Begins a rollout, and kills its controller while the first wave bakes. */
async function leaveInFirstWave(release, words) {
  const controller = start(release, ...words, '--bake', '1h');
  await until(() => controller.seen.stderr.includes('baking'));
  await controller.stop('SIGKILL');
}

describe('0.2.0', () => {
  test.each([
    ['new', '0.2.0'],
    ['0.2.0', 'new'],
  ])('a controller (%s) stops a bad version at one worker (%s), and ships a good one', async (controller, worker) => {
    const fleet = await signedFleet(controller, [worker, worker, worker]);
    await fleet.publish('bad', '--channel', 'next');
    const failed = await start(controller, ...fleet.rollout('next', '--bake', '1h')).ended;
    expect(failed.code).toBe(1);
    expect(failed.stderr).toMatch(/in wave 1 of 2.*--check exited with 1/);
    expect(fleet.refusers()).toHaveLength(1);
    expect(fleet.served()).toEqual(['stable', 'stable', 'stable']);

    await fleet.settle();
    await fleet.publish('good', '--channel', 'next');
    expect(await run(controller, ...fleet.rollout('next', '--bake', '1s'))).toMatchObject({ workers: 3 });
    expect(fleet.served()).toEqual(['good', 'good', 'good']);
  });

  test.each([
    ['new', '0.2.0'],
    ['0.2.0', 'new'],
  ])('a rollout to a mixed fleet is begun by one release (%s) and resumed by the other', async (first, second) => {
    const fleet = await signedFleet(first, ['0.2.0', '0.2.0', 'new', 'new']);
    await fleet.publish('good', '--channel', 'next');
    await leaveInFirstWave(first, fleet.rollout('next'));
    expect(fleet.served().toSorted()).toEqual(['good', 'stable', 'stable', 'stable']);

    expect(await run(second, ...fleet.rollout('next', '--bake', '1s'))).toMatchObject({ workers: 4 });
    expect(fleet.served()).toEqual(['good', 'good', 'good', 'good']);
    expect(fleet.workers.flatMap((worker) => worker.events('error'))).toEqual([]);
  });

  test.each([
    ['new', '0.2.0'],
    ['0.2.0', 'new'],
  ])('in one folder, a failed probe in one process (%s) takes the other back too', async (failing, other) => {
    const url = tempDir();
    const dir = tempDir();
    const flags = ['--json', '--interval', '200ms', '--local-grace', '0s', '--probation', '4s'];
    const watch = (release, probe) => start(release, 'watch', url, dir, ...flags, '--probe', probe);
    const runs = (watcher, { version }) => watcher.events('switch').at(-1)?.version === version;
    const first = await run('new', 'publish', treeOf('first'), url);
    // With no probation to pass, this is at once a version to go back to.
    const plain = start(failing, 'watch', url, dir, '--json');
    await until(() => runs(plain, first));
    await plain.stop();

    // The second process starts during this probation, which ends when the version before is deleted.
    const good = await run('new', 'publish', treeOf('good'), url);
    const watchers = [watch(failing, '! grep -q bad "$SNAPSET_PATH/n"')];
    await until(() => runs(watchers[0], good));
    watchers.push(watch(other, 'true'));
    await until(() => runs(watchers[1], good) && !fs.existsSync(`${dir}/versions/${first.version}`));
    expect(watchers.flatMap((watcher) => watcher.events('error'))).toEqual([]);

    await run('new', 'publish', treeOf('bad'), url);
    await until(() => watchers.every((watcher) => watcher.events('error').length > 0 && runs(watcher, good)));
    expect(currentText(dir, 'n')).toBe('good');
  });

  test('what it publishes during a signed rollout keeps waiting, until it is promoted by its id', async () => {
    const fleet = await signedFleet('0.2.0', ['0.2.0', 'new']);
    await fleet.publish('good', '--channel', 'next');
    await leaveInFirstWave('new', fleet.rollout('next'));
    const waiting = await fleet.publish('later');
    await expectKeptWaiting(fleet, await run('new', ...fleet.rollout('next', '--bake', '0s')), waiting);
  });
});

/** An old release does not sign a version that waits, so the controller cannot tell who published it. */
async function expectKeptWaiting(fleet, result, waiting) {
  expect(result.workers).toBe(2);
  expect(result.released).toBeUndefined();
  expect(result.warnings).toContainEqual(expect.stringMatching(`promote.*${waiting.version.slice(0, 12)}`));
  expect(fleet.served()).toEqual(['good', 'good']);

  await run('new', 'promote', fleet.url, waiting.version, '--to', 'latest', '--sign', fleet.key);
  await run('new', 'unpin', fleet.url, '--sign', fleet.key);
  await fleet.settle();
  expect(fleet.served()).toEqual(['later', 'later']);
}

describe('0.1.0', () => {
  test('its worker goes last, its publisher is held, and its collector spares both versions', async () => {
    const fleet = await signedFleet('0.1.0', ['0.1.0', 'new']);
    const { version } = await fleet.publish('good', '--channel', 'next', '--keep', '1', '--grace', '0s');
    await leaveInFirstWave('new', fleet.rollout(version));
    // With this worker and the channel gone, only the rollout retains its version.
    await fleet.workers[1].stop();
    await run('0.1.0', 'remove-channel', fleet.url, 'next');
    const waiting = await fleet.publish('later');
    expect(waiting).toMatchObject({ live: false, pinned: true });
    expect(fleet.served()).toEqual(['stable', 'good']);
    expect(await prefixesOf(fleet.url)).toHaveLength(3);

    fleet.startWorker('new', 'w1');
    await expectKeptWaiting(fleet, await run('new', ...fleet.rollout(version, '--bake', '0s')), waiting);
    expect(fleet.workers[0].events('switch')).toHaveLength(3);
    expect(fleet.workers[0].events('error')).toEqual([]);
    const { channels } = await run('0.1.0', 'status', fleet.url);
    expect(channels).toMatchObject([{ name: 'latest', version: waiting.version }]);
  });

  test('its rollback ends a rollout, for its workers and its controller', async () => {
    const url = tempDir();
    const dir = tempDir();
    const { version: stable } = await run('new', 'publish', treeOf(0), url);
    await run('new', 'publish', treeOf(1), url, '--channel', 'next');
    start('new', 'watch', url, dir, '--report', 'w');
    await run('new', 'wait', url);
    const controller = start('new', 'rollout', url, 'next', '--waves', '100%');
    await until(() => controller.seen.stderr.includes('baking'));
    await run('0.1.0', 'rollback', url);
    expect(await controller.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('An older snapset moved the channel'),
    });
    await until(() => currentText(dir, 'n') === '0');
    expect(await run('new', 'unpin', url)).toMatchObject({ version: stable, changed: true });
    expect((await run('0.1.0', 'status', url)).channels.map(({ name }) => name)).toEqual(['latest', 'next']);
  });
});
