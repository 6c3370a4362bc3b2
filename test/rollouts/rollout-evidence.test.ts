// What the controller makes of reports, from workers that are nothing else. probation.slow.test.ts has real ones.
import * as core from '@snapset/core';
import { BAD_NEWS, failOn, leaveStanding, onceIn, paperWorld } from '../support/rollouts';

const stop = (report) => Object.assign(report, { stopped: true });
const STORE_IS_DOWN = { code: 'unreachable', message: 'a blip' };

/** The first `count` workers that a wave reaches do this for ever after. */
function firstMembers(count, change) {
  const names = new Set();
  const behave = (report, rollout) => {
    if (rollout && names.size < count) names.add(report.name);
    return names.has(report.name) ? change(report, rollout) : undefined;
  };
  return Object.assign(behave, { names });
}

/** A worker reports the new version once, and is then killed. */
function killedOnVersion() {
  const hasReported = new Set();
  return ({ name }) => !hasReported.has(name) && Boolean(hasReported.add(name));
}

describe.each([
  ['this release', false],
  ['0.2.0', true],
])('a worker of %s', (_release, isOld) => {
  test.each([
    ['reports an error', failOn, BAD_NEWS],
    ['fails, and stops', (report) => stop(failOn(report)), BAD_NEWS],
    ['falls silent in the bake', (_report, { rollCall }) => rollCall === 0, 'It has fallen silent'],
    ['died, and is back', (report) => Object.assign(report, { diedOn: [report.version] }), 'Its process died'],
    ['never takes it up', (report) => delete report.version, 'It did not switch to the version'],
    ['never answers', (report) => delete report.answered, 'It did not report well after the bake'],
  ])('that %s fails its wave, and everyone goes back', async (_name, change, problem) => {
    const { fleet, stable, next, channel, dataset } = await paperWorld(10, { behave: onceIn(change), isOld });
    const error = await fleet.rollout('next').catch((thrown) => thrown);
    const { version, rollout } = await channel();
    const [{ worker }] = rollout.failures;
    expect(error).toMatchObject({ code: 'rejected', message: expect.stringContaining(`"${worker}": ${problem}`) });
    expect(version).toBe(stable);
    expect(rollout).toMatchObject({ state: 'failed', ended: { reason: '1 worker failed in wave 1 of 4' } });
    expect((await core.log(dataset()))[0]).toMatchObject({
      action: 'rollback',
      rollout: { version: next, step: 'failed' },
      message: expect.stringContaining(problem),
    });
  });

  test('that was failing on the stable version is a member like any other', async () => {
    const behave = (report, rollout) => {
      const message = `Version ${report.version.slice(0, 12)} failed its probe`;
      if (!rollout && report.version === world.stable)
        report.error = { code: 'rejected', message, version: report.version };
    };
    const world = await paperWorld(4, { behave, isOld });
    expect(await world.fleet.rollout('next')).toMatchObject({ workers: 4, failures: [] });
  });

  test('that died before the rollout is not held against the version, however slow its heartbeat', async () => {
    for (const heartbeatMs of [2000, 3_600_000]) {
      // The last report of worker-0 is from the very millisecond in which the rollout begins.
      for (const deadName of ['worker-0', 'worker-2']) {
        const behave = ({ name }) => name !== deadName || !hasBegun;
        let hasBegun = false;
        const between = () => {
          hasBegun = true;
        };
        const { fleet } = await paperWorld(3, { behave, between, heartbeatMs, isOld });
        expect(await fleet.rollout('next', { timeout: '30s' })).toMatchObject({ workers: 2, failures: [] });
      }
    }
  });
});

test('an error about the new version counts even from a worker that no wave has reached', async () => {
  let outsider;
  const behave = (report, rollout) => {
    if (!rollout && report.rollout) outsider ??= report.name;
    if (report.name === outsider) report.error = { code: 'rejected', message: BAD_NEWS, version: world.next };
  };
  const world = await paperWorld(5, { behave });
  await expect(world.fleet.rollout('next')).rejects.toThrow('1 worker failed in wave 1 of 4');
});

test('an error from an earlier rollout of the same version does not fail the next', async () => {
  let isFirstRollout = true;
  const hasFailed = new Set();
  const behave = (report, rollout) => {
    if (hasFailed.has(report.name)) return false;
    return rollout && isFirstRollout && hasFailed.add(report.name) ? failOn(report) : undefined;
  };
  const { fleet } = await paperWorld(3, { behave });
  await expect(fleet.rollout('next')).rejects.toThrow(BAD_NEWS);
  isFirstRollout = false;
  const warnings = [];
  const onUpdate = (progress) => warnings.push(progress.warnings);
  expect(await fleet.rollout('next', { onUpdate })).toMatchObject({ workers: 2, failures: [] });
  expect(warnings[0]).toEqual([expect.stringContaining(BAD_NEWS)]);
});

test('a failure in the last wave takes the channel back, and a second rollback does not return to it', async () => {
  const behave = onceIn((report, { release }) => (release.wave.number === 4 ? failOn(report) : undefined));
  const { fleet, stable, channel, dataset } = await paperWorld(30, { behave });
  await expect(fleet.rollout('next')).rejects.toThrow('30 workers failed in wave 4 of 4');
  expect(await channel()).toMatchObject({ version: stable, rollout: { failures: { length: 30 } } });
  await expect(core.rollback(dataset(), { expect: stable })).rejects.toThrow('no earlier version');
});

test('--max-failures counts over all waves, and another worker takes the place of one that failed', async () => {
  const tolerant = await paperWorld(10, { behave: firstMembers(2, failOn) });
  expect(await tolerant.fleet.rollout('next', { maxFailures: 2 })).toMatchObject({
    workers: 8,
    failures: { length: 2 },
  });
  const strict = await paperWorld(10, { behave: firstMembers(3, failOn) });
  await expect(strict.fleet.rollout('next', { maxFailures: 2 })).rejects.toThrow('3 workers failed in wave 1');
});

describe('--max-lost', () => {
  test.each([3, '3', '30%', '39.9 %'])('%j bears the loss of three workers in ten', async (maxLost) => {
    const { fleet } = await paperWorld(10, { behave: firstMembers(3, killedOnVersion()), heartbeatMs: 2000 });
    expect(await fleet.rollout('next', { maxLost })).toMatchObject({ workers: 7, failures: [], lost: { length: 3 } });
  });

  test('does not bear one more, and is remembered by a controller that resumes', async () => {
    const { fleet } = await paperWorld(10, { behave: firstMembers(3, killedOnVersion()), heartbeatMs: 2000 });
    await leaveStanding((options) => fleet.rollout('next', { maxLost: '29%', ...options }));
    await expect(fleet.rollout('next')).rejects.toThrow('3 workers were lost in wave 1');
  });

  test('does not bear an error', async () => {
    const behave = firstMembers(10, failOn);
    const { fleet } = await paperWorld(10, { behave });
    await expect(fleet.rollout('next', { maxLost: 10 })).rejects.toThrow('1 worker failed in wave 1');
    expect(behave.names.size).toBe(1);
  });

  test.each([-1, 1.5, '101%', 'ten', '', 1001])('%j is refused', async (maxLost) => {
    const { fleet } = await paperWorld(1);
    await expect(fleet.rollout('next', { maxLost })).rejects.toMatchObject({ code: 'invalid_input' });
  });
});

describe('workers that leave', () => {
  let starts = 0;
  const restart = (report) => Object.assign(report, { startedAt: new Date(++starts).toISOString() });

  test.each([
    ['stops each worker cleanly', stop, 3],
    ['makes a worker restart again and again', restart, 3],
    ['kills each worker before it can say so', () => false, 4],
  ])('a version that %s does not get far', async (_name, change, reached) => {
    const behave = firstMembers(20, change);
    const { fleet } = await paperWorld(20, { behave });
    await expect(fleet.rollout('next')).rejects.toThrow(/3 of the [34] workers that had the version stopped in wave 1/);
    expect(behave.names.size).toBe(reached);
  });

  test('workers that were cut off before a wave chose them are not held against the version', async () => {
    let outage: { from: number; spared: string } | undefined;
    const behave = ({ name }, rollout) => {
      const now = world.fleet.runtime.now();
      if (rollout) outage ??= { from: now + 12_000, spared: name };
      return !outage || name === outage.spared || now < outage.from || now > outage.from + 50_000;
    };
    const world = await paperWorld(10, { behave, heartbeatMs: 10_000 });
    const rolledOut = await world.fleet.rollout('next', { waves: '1,10,100%', bake: '30s' });
    expect(rolledOut).toMatchObject({ workers: 10, failures: [] });
  });

  /** Each worker in `names` stops at these looks after it got the version, and is back two looks later. */
  function restarting(names, stopsAt, change = () => {}) {
    const looks = new Map();
    return onceIn((report, rollout) => {
      if (!names.includes(report.name)) return;
      const look = (looks.get(report.name) ?? 0) + 1;
      looks.set(report.name, look);
      const runs = stopsAt(report.name).filter((at) => at + 2 <= look).length;
      if (runs > 0) report.startedAt = new Date(runs).toISOString();
      report.stopped = stopsAt(report.name).some((at) => look >= at && look < at + 2) || undefined;
      change(report, { runs, rollout });
    });
  }
  const everyFewLooks = () => Array.from({ length: 100 }, (_, n) => 3 + 5 * n);

  test('a member that has restarted is heard again, though the copy of its last report is still there', async () => {
    const behave = restarting(
      ['worker-0'],
      () => [2],
      (report, { runs }) => runs === 1 && failOn(report),
    );
    const { fleet } = await paperWorld(3, { behave });
    await expect(fleet.rollout('next', { waves: '100%', bake: '10s' })).rejects.toThrow(BAD_NEWS);
  });

  test('restarting every worker in turn fails nothing, and each bakes from its restart', async () => {
    const names = ['worker-0', 'worker-1', 'worker-2'];
    const { fleet } = await paperWorld(3, { behave: restarting(names, (name) => [2 + 3 * names.indexOf(name)]) });
    const startedAt = fleet.runtime.elapsed();
    expect(await fleet.rollout('next', { waves: '100%', bake: '10s' })).toMatchObject({ workers: 3, failures: [] });
    expect(fleet.runtime.elapsed() - startedAt).toBeGreaterThan(19_000);
  });

  test('one healthy worker that keeps restarting holds up no wave', async () => {
    const { fleet } = await paperWorld(3, { behave: restarting(['worker-0'], everyFewLooks) });
    expect(await fleet.rollout('next', { bake: '10s' })).toMatchObject({ changed: true, failures: [] });
  });

  test('one that keeps being restarted with a failing probe fails the rollout', async () => {
    const behave = restarting(['worker-0'], everyFewLooks, (report) => {
      report.rollout.isProbeFailing = true;
      report.answered = undefined;
    });
    const { fleet } = await paperWorld(10, { behave });
    await expect(fleet.rollout('next', { waves: '100%', bake: '2s' })).rejects.toThrow('restarted 3 times');
  });

  test('one that keeps dying counts once, against --max-failures alone', async () => {
    const behave = restarting(['worker-0'], everyFewLooks, (report) =>
      Object.assign(report, { diedOn: [report.version] }),
    );
    const { fleet } = await paperWorld(2, { behave });
    const result = await fleet.rollout('next', { waves: '100%', bake: '30s', maxFailures: 1 });
    expect(result).toMatchObject({ workers: 1, failures: { length: 1 } });
  });

  test('a fleet that has all gone is no pass', async () => {
    let isGone = false;
    const { fleet, stable, channel } = await paperWorld(4, {
      behave: (report) => Object.assign(report, { stopped: isGone }),
      between(rollout) {
        isGone ||= rollout !== undefined;
      },
    });
    await expect(fleet.rollout('next', { timeout: '20s' })).rejects.toThrow('No live worker was left');
    expect((await channel()).version).toBe(stable);
  });

  /** Every few looks, the oldest pod stops and one with a new name starts. */
  async function churning(count, everyLooks, onLook = () => {}) {
    const stopped = new Set();
    let looks = 0;
    const world = await paperWorld(count, {
      behave: (report) => Object.assign(report, { stopped: stopped.has(report.name) }),
      between(rollout) {
        if (rollout) onLook(rollout, world.fleet.on(world.next));
        if (++looks % everyLooks !== 0) return;
        stopped.add(world.fleet.names.find((name) => !stopped.has(name)));
        world.fleet.names.push(`pod-${looks}`);
      },
    });
    return world;
  }

  test('new pods do not enlarge a wave that is given as a count', async () => {
    const sizes = new Set();
    const { fleet } = await churning(
      4,
      3,
      ({ release }, members) => release.wave.number === 1 && sizes.add(members.length),
    );
    expect(await fleet.rollout('next', { waves: '1,100%' })).toMatchObject({ changed: true, failures: [] });
    expect(Math.max(...sizes)).toBe(1);
  });

  test('a wave fails if no worker stays for its bake', async () => {
    const { fleet } = await churning(4, 3);
    await expect(fleet.rollout('next', { bake: '1m', timeout: '20s' })).rejects.toThrow('in wave 1 of 4');
  });
});

describe('outages', () => {
  test('one that stops everyone is waited out, and blamed on no worker', async () => {
    let looks = 0;
    const isDown = () => looks > 3 && looks < 30;
    const { fleet, store } = await paperWorld(3, {
      heartbeatMs: 2000,
      behave: () => !isDown(),
      between: () => looks++,
    });
    store.before = () => isDown() && Promise.reject(new core.SnapsetError('unreachable', 'down', { hint: '' }));
    const stages = new Set();
    await fleet.rollout('next', { onUpdate: ({ stage }) => stages.add(stage) });
    expect([...stages].sort()).toEqual(['baking', 'confirming', 'passed', 'unreachable', 'updating']);
  });

  test.each([
    [
      'cannot poll',
      (report, stable) => Object.assign(report, { version: stable, error: STORE_IS_DOWN, rollout: undefined }),
    ],
    ['cannot report either', () => false],
  ])('workers that %s for a while still get the version wave by wave', async (_name, cutOff) => {
    let looks = 0;
    let canary;
    const behave = (report, rollout) => {
      if (rollout) canary ??= report.name;
      return report.name !== canary && looks > 2 && looks < 16 ? cutOff(report, world.stable) : undefined;
    };
    const world = await paperWorld(6, { behave, heartbeatMs: 2000, between: () => looks++ });
    const passed = [];
    const onUpdate = ({ stage, ready }) => stage === 'passed' && passed.push(ready);
    await world.fleet.rollout('next', { waves: '1,30%,50%,100%', onUpdate });
    expect(passed).toEqual([1, 2, 3, 6]);
  });
});

describe('a folder', () => {
  const inPairs = (report) => Object.assign(report, { folder: `host ${Math.floor(report.name.split('-')[1] / 2)}` });

  test('is one worker, and is not well until all its processes are', async () => {
    const { fleet } = await paperWorld(6, { behave: inPairs });
    const seen = [];
    const onUpdate = ({ workers, ready }) => seen.push(`${ready} of ${workers}`);
    await expect(fleet.rollout('next', { timeout: '20s', onUpdate })).rejects.toThrow('did not switch to the version');
    expect(seen[0]).toBe('0 of 1');
    expect(await fleet.rollout('next', { waves: '100%' })).toMatchObject({ workers: 3 });
  });

  test('that takes turns with another at one name fails the rollout', async () => {
    let looks = 0;
    const behave = (report) => Object.assign(report, { folder: `folder ${looks % 2}` });
    const { fleet } = await paperWorld(1, { behave, between: () => looks++ });
    await expect(fleet.rollout('next')).rejects.toThrow('Another folder reports under the same name');
  });
});

describe('a gate', () => {
  test('runs once after each bake, with the names of the members and of the others', async () => {
    const { fleet, stable, next } = await paperWorld(4);
    const calls = [];
    const gate = (context) => calls.push({ ...context, onVersion: fleet.on(next) });
    await fleet.rollout('next', { waves: '1,50%,100%', gate });
    expect(calls.map(({ wave, members }) => [wave, members.length])).toEqual([
      [1, 1],
      [2, 2],
      [3, 4],
    ]);
    for (const { members, nonMembers, onVersion, ...rest } of calls) {
      expect(members).toEqual(onVersion);
      expect([...members, ...nonMembers].sort()).toEqual(fleet.names);
      expect(rest).toMatchObject({ channel: 'latest', version: next, stable, waves: ['1', '50%', '100%'] });
    }
  });

  test.each([
    [({ wave }) => wave < 2, 'The gate refused in wave 2 of 4: it returned false'],
    [() => Promise.reject(new Error('p99 is up')), 'The gate refused in wave 1 of 4: p99 is up'],
  ])('that does not succeed rolls back', async (gate, reason) => {
    const { fleet, stable, channel } = await paperWorld(4);
    await expect(fleet.rollout('next', { gate })).rejects.toThrow(reason);
    expect(await channel()).toMatchObject({ version: stable, rollout: { state: 'failed', ended: { reason } } });
  });

  test('that is still waiting does not hide a failure, and is aborted by it', async () => {
    let signal;
    const { fleet } = await paperWorld(4, { behave: onceIn((report) => (signal ? failOn(report) : undefined)) });
    const gate = (context) =>
      new Promise(() => {
        signal = context.signal;
      });
    await expect(fleet.rollout('next', { gate })).rejects.toThrow(BAD_NEWS);
    expect(signal.aborted).toBe(true);
  });

  test('has to be given again to resume', async () => {
    const { fleet } = await paperWorld(2);
    await leaveStanding((options) => fleet.rollout('next', { gate: () => true, ...options }));
    await expect(fleet.rollout('next')).rejects.toThrow('was begun with a gate');
    expect(await fleet.rollout('next', { gate: () => true })).toMatchObject({ workers: 2 });
  });
});

test('a report is read again only when it has changed', async () => {
  const { fleet, store } = await paperWorld(200);
  await fleet.rollout('next', { bake: '2m' });
  const reads = store.calls.filter(({ method, key }) => method === 'get' && key.startsWith('consumers/'));
  expect(reads.length).toBeGreaterThan(200);
  expect(reads.length).toBeLessThanOrEqual(fleet.writes);
});
