// Fifty real workers, and the command as their controller.
import fs from 'node:fs';
import { log, publish, status } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { CLI, cli, launch, startCli, until } from '../support/cli';
import { currentText, items } from '../support/trees';

const NAMES = Array.from({ length: 50 }, (_, n) => `w${n}`);
// Each version says what it does to a worker, and each worker notes every version that reaches it.
const CHECK = 'n=$(cat "$SNAPSET_PATH/n"); touch "$HOME_DIR/reached/$n.$NAME"; [ "$n" != refused ]';
const EXEC = '[ "$(cat "$SNAPSET_PATH/n")" != deadly ] || kill -9 $PPID';
const PROBE = '[ ! -e "$HOME_DIR/later" ] || ! grep -q slow-poison "$SNAPSET_PATH/n"';

test('three bad versions each reach one of 50 workers, and a good one reaches all through a killed controller', async () => {
  const [url, home] = [tempDir(), tempDir()];
  fs.mkdirSync(`${home}/reached`);
  const reached = (n) => fs.readdirSync(`${home}/reached`).filter((file) => file.startsWith(`${n}.`));
  const start = (name) => {
    const flags = ['--report', name, '--report-interval', '4s', '--check', CHECK, '--exec', EXEC, '--probe', PROBE];
    return startCli(['watch', url, `${home}/${name}`, ...flags, '--probation', '10s', '--probe-grace', '1s'], {
      env: { HOME_DIR: home, NAME: name },
    });
  };
  const everyoneRuns = async (n) => {
    await until(async () => (await status(url)).workers.filter(({ state }) => state === 'current').length === 50);
    expect(NAMES.map((name) => currentText(`${home}/${name}`, 'n'))).toEqual(NAMES.map(() => n));
  };
  const offer = (n) => publish(items({ n }), url, { channel: 'next' });
  const rollout = (bake) => ['rollout', url, 'next', '--waves', '1,10%,50%,100%', '--bake', bake];

  await publish(items({ n: 'stable' }), url);
  for (const name of NAMES) start(name);
  await everyoneRuns('stable');

  for (const [n, problem] of [
    ['refused', '--check exited with 1'],
    ['slow-poison', '--probe exited with 1'],
    ['deadly', 'It has fallen silent'],
  ]) {
    await offer(n);
    const controller = startCli(rollout('1m'));
    if (n === 'slow-poison') {
      await until(() => controller.seen.stderr.includes('baking'));
      fs.writeFileSync(`${home}/later`, '');
    }
    const { code, stderr } = await controller.ended;
    const [worker, ...others] = reached(n).map((file) => file.split('.')[1]);
    expect([code, others, stderr]).toEqual([1, [], expect.stringMatching(`in wave 1 of 4. "${worker}": .*${problem}`)]);
    expect((await log(url))[0]).toMatchObject({ action: 'rollback', message: expect.stringContaining(problem) });
    if (n === 'deadly') start(worker);
    await everyoneRuns('stable');
  }

  await offer('good');
  const first = startCli(rollout('2s'));
  await until(() => first.seen.stderr.includes('Wave 2 of 4'));
  await first.stop('SIGKILL');
  await until(() => reached('good').length === 5);
  expect((await cli(['status', url])).stdout).toMatch(/rolling out.*running, in wave 2 of 4/s);

  // On a terminal, this time.
  const { code, stdout } = await launch(
    'script',
    ['-qec', [process.execPath, CLI, ...rollout('2s')].join(' '), '/dev/null'],
    { env: { TERM: 'xterm' } },
  ).ended;
  const shown = stdout.split('\r\n').map((line) => line.split('\r').at(-1).replace('\x1b[K', ''));
  expect([code, shown]).toEqual([
    0,
    [
      expect.stringContaining('in waves of 1, 10%, 50%, 100%'),
      ...[
        [2, 5],
        [3, 25],
        [4, 50],
      ].map(([wave, n]) => `Wave ${wave} of 4 [${'█'.repeat(20)}] ${n} of ${n} workers, passed`),
      expect.stringMatching(/^Rolled out \w+ to latest: 50 workers$/),
      '',
    ],
  ]);
  await everyoneRuns('good');
}, 600_000);
