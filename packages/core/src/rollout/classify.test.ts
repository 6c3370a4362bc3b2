import fs from 'node:fs';
import { join } from 'node:path';
import { classify } from './classify';
import { isDrivingWorkersAway } from './departures';

const WELL = { presence: 'live', isRunning: true, hasBaked: true, hasAnswered: true };

// The first two columns are the table in the manual. Each row has every way in which it can come about.
// biome-ignore format: it is a table
const TABLE = [
  ['Reported an error about the new version, whether or not it is in a wave', 'failed',
    [{ ...WELL, error: 'no' }, { presence: 'stopped', error: 'no' }, { presence: 'silent', hasLostProcess: true, error: 'no' }]],
  ['Died on the new version and came back', 'failed',
    [{ ...WELL, cameBackFromDeath: true }, { presence: 'live', hasLostProcess: true, cameBackFromDeath: true }]],
  ['Was restarted three times while its probe was failing', 'failed',
    [{ presence: 'live', unhealthyRestarts: 3 }, { presence: 'stopped', unhealthyRestarts: 4 }]],
  ['Has the same report name as another folder', 'failed',
    [{ ...WELL, sharesName: true }]],
  ['Has kept its wave waiting for all of `--timeout`', 'failed',
    [{ presence: 'live', isOverdue: true }, { ...WELL, hasAnswered: false, isOverdue: true }]],
  ['Took the new version up and then fell silent, or lost one of its processes', 'lost',
    [{ presence: 'silent', hasLostProcess: true }, { ...WELL, hasLostProcess: true }]],
  ['Stopped cleanly, or fell silent before it took the version up', 'left',
    [{ presence: 'stopped' }, { presence: 'silent' }, { ...WELL, presence: 'stopped' }, { presence: 'silent', isOverdue: true }]],
  ['Is updating or baking, or reports that the store is giving it trouble', 'waiting',
    [{ presence: 'live', unhealthyRestarts: 2 }, { presence: 'live', otherError: 'down' }, { ...WELL, hasBaked: false }, { ...WELL, hasAnswered: false }]],
  ['Ran the version through the bake, and a fresh probe passed', 'well',
    [WELL, { ...WELL, isOverdue: true }, { ...WELL, otherError: 'down' }]],
];

test.each(TABLE)('%s: %s', (_meaning, expected, cases) => {
  expect(cases.map((facts) => classify(facts).is)).toEqual(cases.map(() => expected));
});

test('the manual has the same table', () => {
  const manual = fs.readFileSync(join(__dirname, '../../../../docs/rollouts.md'), 'utf8');
  const rows = [...manual.matchAll(/^\| (.+?) \| \*\*(\w+)\*\* \|/gm)].map(([, meaning, name]) => [meaning, name]);
  expect(rows).toEqual(TABLE.map(([meaning, name]) => [meaning, name]));
});

// biome-ignore format: it is a table
test.each([
  // Departures and live seconds with the version; the same without it; how many still have it.
  [2, 5,    0, 500,  0, false],
  [3, 5,    0, 500,  0, true],
  [3, 5,    0, 500,  3, false],
  [5, 10,   0, 0,    1, true],
  [3, 5,    8, 500,  0, true],
  [3, 90,   8, 1700, 0, false],
])('%i departures in %i s, against %i in %i s, with %i left, are suspect: %s', (left, seconds, others, otherSeconds, remaining, expected) => {
  const withVersion = { departures: left, liveMs: seconds * 1000 };
  const withoutVersion = { departures: others, liveMs: otherSeconds * 1000 };
  expect(isDrivingWorkersAway({ withVersion, withoutVersion, remaining })).toBe(expected);
});
