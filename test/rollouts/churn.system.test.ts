// Rollouts to twenty real workers, of which one is replaced every few seconds. ROLLOUTS sets how many of each kind.
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { publish, status, wait } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { cli, startCli } from '../support/cli';
import { items } from '../support/trees';

const ROLLOUTS = Number(process.env.ROLLOUTS ?? 3);
const WORKERS = 20;
const REPLACE_EVERY_MS = 3000;

// A version's file says what it does to a worker, and each worker notes every version that reaches it.
const CHECK = 'n=$(cat "$SNAPSET_PATH/n"); touch "$REACHED/$n.$NAME"; ! grep -q refused "$SNAPSET_PATH/n"';
const EXEC = '! grep -q deadly "$SNAPSET_PATH/n" || kill -9 $PPID';
const PROBE = '! grep -q sick "$SNAPSET_PATH/n"';
const FLAWS = [
  { flaw: 'refused', problem: '--check exited with 1' },
  { flaw: 'sick', problem: '--probe exited with 1' },
  { flaw: 'deadly', problem: 'died' },
];

/** Like a cluster, it restarts a process that dies, and gives each new pod a new name and an empty folder. */
function startCluster(url) {
  const home = tempDir();
  const reached = tempDir();
  const pods = [];
  let added = 0;
  let isOver = false;

  const startProcess = (pod) => {
    const reporting = ['--report', pod.name, '--report-interval', '5s', '--interval', '1s'];
    const hooks = ['--check', CHECK, '--exec', EXEC, '--probe', PROBE, '--probation', '10s', '--probe-grace', '2s'];
    const env = { REACHED: reached, NAME: pod.name };
    pod.process = startCli(['watch', url, `${home}/${pod.name}`, ...reporting, ...hooks], { env });
    pod.process.ended.then(() => {
      if (!isOver && pods.includes(pod)) startProcess(pod);
    });
  };
  const addPod = () => {
    const pod = { name: `pod-${added++}` };
    pods.push(pod);
    startProcess(pod);
  };
  for (let count = 0; count < WORKERS; count++) addPod();

  return {
    async replacePodsUntilStopped() {
      while (!isOver) {
        await pods.shift().process.stop();
        if (!isOver) addPod();
        await delay(REPLACE_EVERY_MS);
      }
    },
    stop() {
      isOver = true;
    },
    replaced: () => added - WORKERS,
    /** The pods that were given this version, and have not been replaced since. */
    reachedBy: (n) => pods.map(({ name }) => name).filter((name) => fs.existsSync(`${reached}/${n}.${name}`)),
  };
}

test(
  `${ROLLOUTS} good rollouts in a row succeed, and ${ROLLOUTS} bad ones each stop in the first wave`,
  async () => {
    const url = tempDir();
    const rollOut = async (n) => {
      const { version } = await publish(items({ n }), url, { channel: 'next' });
      const ended = await cli(['rollout', url, version, '--waves', '1,10%,50%,100%', '--bake', '2s']);
      const channel = (await status(url)).channels.find(({ name }) => name === 'latest');
      return { ...ended, version, channel };
    };
    await publish(items({ n: 'first' }), url);
    const cluster = startCluster(url);
    try {
      await wait(url, { consumers: WORKERS });
      const churn = cluster.replacePodsUntilStopped();
      afterTest(() => churn);

      let stable;
      for (let round = 0; round < ROLLOUTS; round++) {
        const { code, stderr, version, channel } = await rollOut(`good-${round}`);
        expect(stderr).toMatch(/Wave 4 of 4.*passed/);
        expect(code).toBe(0);
        expect(channel.version).toBe(version);
        stable = version;
      }
      expect(cluster.replaced()).toBeGreaterThanOrEqual(ROLLOUTS);

      for (let round = 0; round < ROLLOUTS; round++) {
        const { flaw, problem } = FLAWS[round % FLAWS.length];
        const { code, stderr, channel } = await rollOut(`${flaw}-${round}`);
        expect(stderr).toMatch(new RegExp(`rolled back.*${problem}`));
        expect(code).toBe(1);
        expect(channel.rollout.wave).toBe(1);
        expect(channel.version).toBe(stable);
        expect(cluster.reachedBy(`${flaw}-${round}`).length).toBeLessThanOrEqual(1);
      }
      expect((await wait(url, { consumers: WORKERS - 1 })).version).toBe(stable);
    } finally {
      cluster.stop();
    }
  },
  120_000 + ROLLOUTS * 180_000,
);
