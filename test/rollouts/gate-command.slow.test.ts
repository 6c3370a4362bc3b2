import fs from 'node:fs';
import { createConsumer, publish, status, wait } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { cli, startCli, until } from '../support/cli';
import { items } from '../support/trees';

/** Workers on a stable version, and a newer one in the channel `next`. */
async function fleetOf(...names) {
  const url = tempDir();
  const stable = (await publish(items({ a: '1' }), url)).version;
  const next = (await publish(items({ a: '2' }), url, { channel: 'next' })).version;
  for (const report of names) {
    const consumer = createConsumer({ url, dir: tempDir(), report, interval: '100ms' });
    afterTest(() => consumer.stop());
    await consumer.start();
  }
  await wait(url, { consumers: names.length, interval: '50ms' });
  const rolloutState = async () => (await status(url)).channels.find(({ name }) => name === 'latest').rollout.state;
  return { url, stable, next, rolloutState, words: ['rollout', url, 'next', '--bake', '100ms'] };
}

test('--gate runs after each wave, with the wave and the names', async () => {
  const { url, stable, next, words } = await fleetOf('$(exit) one', 'two\nlines');
  const cwd = tempDir();
  const gate = `
    printf '%s|' "$SNAPSET_VERSION" "$SNAPSET_PREVIOUS_VERSION" "$SNAPSET_CHANNEL" "$SNAPSET_URL" > usual
    printf '%s|%s' "$SNAPSET_MEMBERS" "$SNAPSET_NON_MEMBERS" > "variables$SNAPSET_WAVE"
    cat "$SNAPSET_MEMBERS_FILE" "$SNAPSET_NON_MEMBERS_FILE" > "files$SNAPSET_WAVE"
    printf %s "$SNAPSET_MEMBERS_FILE" > path`;
  const outcome = await cli([...words, '--waves', '1,100%', '--max-lost', '10%', '--gate', gate], { cwd });
  expect(outcome).toMatchObject({ code: 0, stderr: expect.stringContaining('waiting for the gate') });
  const read = (name) => fs.readFileSync(`${cwd}/${name}`, 'utf8');
  const names = ['$(exit) one', 'two\\nlines'];
  expect(read('usual')).toBe(`${next}|${stable}|latest|${url}|`);
  expect(read('variables1').split('|').sort()).toEqual(names);
  expect(read('files1')).toBe(`${read('variables1').replace('|', '\n')}\n`);
  expect(read('variables2').replace(/\|$/, '').split('\n').sort()).toEqual(names);
  expect(fs.existsSync(read('path'))).toBe(false);
});

test.each([
  [['--gate', 'echo errors doubled; exit 4'], '--gate exited with 4: errors doubled'],
  [['--gate', 'sleep 300', '--command-timeout', '100ms'], '--gate ran past --command-timeout'],
])('%j rolls back', async (flags, reason) => {
  const { words, rolloutState } = await fleetOf('w');
  expect(await cli([...words, ...flags])).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
  expect(await rolloutState()).toBe('failed');
});

test('a version that failed before is warned of once, even with --quiet', async () => {
  const { words } = await fleetOf('w');
  await cli([...words, '--gate', 'echo errors doubled; exit 4']);
  const { code, stderr } = await cli([...words, '--waves', '100%', '--quiet']);
  expect(code).toBe(0);
  expect(stderr).toMatch(/^snapset: warning: .*errors doubled.*\n$/);
});

test('an empty --gate is refused', async () => {
  expect(await cli(['rollout', tempDir(), 'next', '--gate', ''])).toMatchObject({ code: 2 });
});

test('names that do not fit in a variable are in the file', async () => {
  const { url, words } = await fleetOf('w');
  const { format, channel, heartbeatMs, startedAt, at, version } = JSON.parse(
    fs.readFileSync(`${url}/consumers/w.json`, 'utf8'),
  );
  // Workers that are only a report never take the version up, so they join once the first wave is full.
  const begun = startCli(['rollout', url, 'next', '--waves', '1,100%', '--bake', '1h']);
  await until(() => begun.seen.stderr.includes('baking'));
  await begun.stop();
  for (let n = 0; n < 700; n++) {
    const name = `${n}`.padEnd(200, 'x');
    const body = JSON.stringify({ format, name, channel, heartbeatMs, startedAt, at, version });
    fs.writeFileSync(`${url}/consumers/${name}.json`, body);
  }
  const gate =
    'echo "$SNAPSET_MEMBERS $(printenv SNAPSET_NON_MEMBERS || echo unset) $(grep -c . "$SNAPSET_NON_MEMBERS_FILE")"; exit 1';
  const { stderr } = await cli([...words, '--gate', gate]);
  expect(stderr).toContain('--gate exited with 1: w unset 700');
  expect(stderr).toContain('Read them from SNAPSET_NON_MEMBERS_FILE');
});

test('--gate - asks the parent, and the rollout stands still if the parent goes', async () => {
  const { stable, next, words, rolloutState } = await fleetOf('w');
  const start = () => startCli([...words, '--waves', '100%', '--gate', '-']);
  const abandoned = start();
  expect(await until(() => abandoned.events('gate')[0])).toEqual({
    ...{ type: 'gate', id: 1, channel: 'latest', version: next, stable },
    ...{ wave: 1, waves: ['100%'], members: ['w'], nonMembers: [] },
  });
  abandoned.child.stdin.end();
  expect((await abandoned.ended).code).toBe(1);
  expect(await rolloutState()).toBe('running');

  const resumed = start();
  const { id } = await until(() => resumed.events('gate')[0]);
  resumed.child.stdin.write(`${JSON.stringify({ type: 'done', id })}\n`);
  expect((await resumed.ended).code).toBe(0);
  expect(resumed.events(undefined)).toMatchObject([{ version: next, changed: true }]);
});
