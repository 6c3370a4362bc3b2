// The consumer's rules, as tables. Times are in seconds. The probation is 60 and its grace 15, unless a row says otherwise.
import { PlannedWorker } from '../support/planned';

const PROBING = { hasProbe: true, triesEveryVersion: true };
const PULL = { pull: { hasSeed: false } };
const switches = (names) => [...names].map((name) => `switch to ${name}`);
const only = (wanted, code) => (name) => (name === wanted ? code : undefined);
const given = (worker, how) => Object.assign(worker, how);

/** A worker on which A has passed its probation. */
const settled = (settings) => new PlannedWorker(settings).publish('A').start().wait(70);

// biome-ignore format: it is a table
test.each([
  ['follows a publish',              'AB', (w) => w.publish('B').wait(2)],
  ['follows a rollback',             'ABA', (w) => w.publish('B').wait(2).rollBackTo('A').wait(2)],
  ['waits for a scheduled time',     'A', (w) => w.publish('B', { activateAt: '2030-01-01T00:02:00Z' }).wait(49)],
  ['switches at it with no store',   'AB', (w) => given(w.publish('B', { activateAt: '2030-01-01T00:02:00Z' }).wait(2), { poll: () => 'unreachable' }).wait(49)],
  ['drops a withdrawn download',     'A', (w) => given(w, { installMs: 5000 }).publish('B').wait(2).rollBackTo('A').wait(20)],
  ['finishes an overtaken download', 'ABC', (w) => given(w, { installMs: 5000 }).publish('B').wait(2).publish('C').wait(20)],
  ['keeps its version if load fails', 'A', (w) => given(w, { load: only('B', 'rejected') }).publish('B').wait(60)],
  ['starts from disk in an outage',  'AA', (w) => given(w, { poll: () => 'unreachable' }).start()],
  ['does not start on what was withdrawn', 'ABA', (w) => w.publish('B').wait(2).rollBackTo('A').start()],
])('a consumer %s', (_name, expected, play) => {
  expect(play(settled()).did).toEqual(switches(expected));
});

// biome-ignore format: it is a table
test.each([
  // The probes of B fail over these spans, counted from its publish.
  [{},                    [[5, 18]],            'B'],
  [{},                    [[5, 22]],            'A'],
  [{},                    [[5, 15], [18, 28]],  'B'],
  [{},                    [[55, 80]],           'A'],
  [{},                    [[70, 200]],          'B'],
  [{ probeGraceMs: 0 },   [[5, 7]],             'A'],
])('with %j and probes that fail during %j, a worker ends on %s', (settings, spans, expected) => {
  const worker = settled({ ...PROBING, ...settings }).publish('B');
  for (let second = 0; second < 200; second++) {
    const isFailing = spans.some(([from, to]) => second >= from && second < to);
    given(worker, { probe: (name) => name === 'A' || !isFailing }).wait(1);
  }
  expect(worker.runs).toBe(expected);
});

// biome-ignore format: it is a table
test.each([
  [{},                  55, 'B'],
  [{},                  65, 'A'],
  [{ probeGraceMs: 0 }, 3,  'A'],
])('with %j, a process whose application takes %i s to start ends on %s', (settings, seconds, expected) => {
  const worker = settled({ ...PROBING, ...settings }).publish('B');
  given(worker, { probe: () => false }).start().wait(seconds);
  expect(given(worker, { probe: () => true }).wait(100).runs).toBe(expected);
});

// biome-ignore format: it is a table
test.each([
  ['B has passed',            'B', (w) => w.publish('B').wait(70)],
  ['B is still on probation', 'A', (w) => w.publish('B').wait(10)],
  ['B and D both are',        'A', (w) => w.publish('B').wait(10).publish('D').wait(10)],
  ['B is, after a restart',   'A', (w) => w.publish('B').wait(10).start().wait(10)],
  ['B passed and was withdrawn', 'A', (w) => w.publish('B').wait(70).rollBackTo('A').wait(10)],
])('if C fails when %s, the worker goes back to %s', (_name, expected, play) => {
  const worker = play(given(settled(PROBING), { probe: (name) => name !== 'C' }));
  expect(worker.publish('C').wait(100).runs).toBe(expected);
});

// biome-ignore format: it is a table
test.each([
  ['a probation',            2, 'B', { triesEveryVersion: true }, (w) => w.publish('B')],
  ['a probation',            3, 'A', { triesEveryVersion: true }, (w) => w.publish('B')],
  ['a passed probation',     3, 'B', { triesEveryVersion: true }, (w) => w.publish('B').wait(70)],
  ['no probation',           3, 'B', {},                          (w) => w.publish('B')],
  ['a long rollout',         3, 'A', {},                          (w) => w.rollOut('B').wait(600)],
  ['a rollout that is over', 3, 'B', {},                          (w) => w.rollOut('B').wait(5).completeRollout()],
])('in %s, %i deaths leave the worker on %s', (_name, deaths, expected, settings, play) => {
  const worker = play(settled(settings)).wait(2);
  for (let death = 0; death < deaths; death++) worker.kill().start().wait(2);
  expect(worker.runs).toBe(expected);
});

describe('in a rollout', () => {
  test('probes go on past the probation, and only a pass answers a roll call', () => {
    const worker = settled(PROBING).rollOut('B').wait(600);
    given(worker, { probe: () => false })
      .callRoll()
      .wait(10);
    expect(worker.report.answered).toBeUndefined();
    given(worker, { probe: () => true }).wait(3);
    expect(worker.report.answered).toMatchObject({ rollCall: 1 });
    expect(worker.onProbation).toEqual(['B']);
    expect(worker.completeRollout().wait(5).onProbation).toEqual([]);
  });

  // biome-ignore format: it is a table
  test.each([
    ['load',    'rejected',      true],
    ['install', 'disk',          true],
    ['install', 'unreachable',   false],
    ['install', 'access_denied', false],
  ])('a %s that fails once with %s is held against the version: %s', (step, code, isHeld) => {
    const worker = given(settled(), { [step]: only('B', code) }).rollOut('B').wait(1.5);
    given(worker, { [step]: () => undefined }).wait(30);
    expect(worker.runs).toBe('B');
    expect(worker.report.rollout.failure !== undefined).toBe(isHeld);
  });

  test('a new pod that cannot load the version serves the stable one', () => {
    const worker = given(new PlannedWorker().publish('A').rollOut('B'), { load: only('B', 'rejected') });
    expect(worker.start().wait(5).did).toEqual(switches('A'));
  });
});

describe('a pull', () => {
  const fresh = () => new PlannedWorker(PULL).publish('A');
  const pulled = () => given(fresh().start().wait(1), { did: [] });
  const failing = (times, code) => () => (times-- > 0 ? code : undefined);
  const SEEDED = { pull: { hasSeed: true } };
  const SLOW = { installMs: 5000 };

  // biome-ignore format: it is a table
  test.each([
    ['of a channel',                   ['switch to A', 'end'],        () => fresh().start()],
    ['of nothing',                     ['fail with not_found'],       () => new PlannedWorker(PULL).start()],
    ['in an outage',                   ['fail with unreachable'],     () => given(pulled(), { poll: () => 'unreachable' }).start()],
    ['in an outage, with a seed',      ['warn', 'switch to A', 'end'], () => given(pulled(), { poll: () => 'unreachable' }).start(SEEDED)],
    ['that is denied, with a seed',    ['fail with access_denied'],   () => given(pulled(), { poll: () => 'access_denied' }).start(SEEDED)],
    ['onto a full disk',               ['fail with disk'],            () => given(fresh(), { install: () => 'disk' }).start()],
    ['of bytes spoiled twice',         ['switch to A', 'end'],        () => given(fresh(), { install: failing(2, 'integrity') }).start()],
    ['of a damaged version',           ['fail with integrity'],       () => given(fresh(), { install: failing(3, 'integrity') }).start()],
    ['before a scheduled time',        ['switch to A', 'end'],        () => fresh().publish('B', { activateAt: '2030-01-02T00:00:00Z' }).start()],
    ['before the first release',       ['fail with not_found'],       () => new PlannedWorker(PULL).publish('A', { activateAt: '2030-01-02T00:00:00Z' }).start()],
    ['that is overtaken',              ['switch to B', 'end'],        () => given(pulled(), SLOW).publish('B').start().wait(1).publish('C')],
    ['that is withdrawn',              ['warn', 'switch to A', 'end'], () => given(pulled(), SLOW).publish('B').start().wait(1).rollBackTo('A')],
    ['whose last look gets no answer', ['warn', 'switch to B', 'end'], () => given(given(pulled(), SLOW).publish('B').start().wait(1), { poll: () => 'unreachable' })],
  ])('%s does: %j', (_name, expected, play) => {
    expect(play().wait(60).did).toEqual(expected);
  });
});
