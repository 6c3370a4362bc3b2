// The table of channel state by command in docs/format.md, cell by cell.
import * as core from '@snapset/core';
import { withClock } from '../support/fake-runtime';
import { manifestOf, once, spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const tree = (name) => items({ [name]: name });
const publish = (name, options) => (dataset) => core.publish(dataset, tree(name), { keep: 50, gc: false, ...options });
const ON_CANARY = publish('K', { channel: 'canary' });
const PLAIN = [ON_CANARY, publish('A'), publish('B')];

/** How each state comes about, and its newest version. */
const STATES = {
  absent: { steps: [ON_CANARY], newest: 'B' },
  plain: { steps: PLAIN, newest: 'B' },
  scheduled: { steps: [...PLAIN, publish('C', { activateIn: '1h' })], newest: 'C' },
  'scheduled first': { steps: [ON_CANARY, publish('C', { activateIn: '1h' })], newest: 'C' },
  pinned: { steps: [...PLAIN, core.pin], newest: 'B' },
  'pinned, one waiting': { steps: [...PLAIN, core.pin, publish('C')], newest: 'C' },
};

/** `name` is the file that it adds, so that a command and its rival differ. */
const COMMANDS = {
  publish: (name) => publish(name),
  schedule: (name) => publish(name, { activateIn: '2h' }),
  patch: (name) => publish(name, { patch: true }),
  again: (_name, newest) => publish(newest),
  'again, later': (_name, newest) => publish(newest, { activateIn: '2h' }),
  promote: () => (dataset) => core.promote(dataset, 'canary', { to: 'latest' }),
  rollback: () => core.rollback,
  'rollback --pin': () => (dataset) => core.rollback(dataset, { pin: true }),
  pin: () => core.pin,
  unpin: () => core.unpin,
  remove: () => (dataset) => core.removeChannel(dataset, 'latest'),
};

// A row has one cell for each state above: the channel afterwards, or an error's code.
// biome-ignore format: it is a table
const TABLE = {
  publish:          ['N',          'N',            'N',             'N',             'B pinned, N waits',       'B pinned, N waits'],
  schedule:         ['-, N at 2',  'B, N at 2',    'B, N at 2',     '-, N at 2',     'B pinned, N at 2 waits',  'B pinned, N at 2 waits'],
  patch:            ['N',          'B+N',          'B, C+N at 1',   '-, C+N at 1',   'B pinned, B+N waits',     'B pinned, C+N waits'],
  again:            ['B',          'B',            'B, C at 1',     '-, C at 1',     'B pinned',                'B pinned, C waits'],
  'again, later':   ['-, B at 2',  'B',            'B, C at 2',     '-, C at 2',     'B pinned',                'B pinned, C at 2 waits'],
  promote:          ['K',          'K',            'K',             'K',             'B pinned, K waits',       'B pinned, K waits'],
  rollback:         ['not_found',  'A',            'B',             'invalid_input', 'A pinned',                'A pinned, C waits'],
  'rollback --pin': ['not_found',  'A pinned',     'B pinned',      'invalid_input', 'A pinned',                'A pinned, C waits'],
  pin:              ['not_found',  'B pinned',     'B pinned, C at 1 waits', 'invalid_input', 'B pinned',       'B pinned, C waits'],
  unpin:            ['not_found',  'B',            'B, C at 1',     '-, C at 1',     'B',                       'C'],
  remove:           ['not_found',  'absent',       'absent',        'absent',        'invalid_input',           'invalid_input'],
};

/** The part of a channel that each command's words refer to. If a rival changes it, the command must not go on. */
const MEANINGS = {
  promote: (_latest, canary) => canary.release.version,
  rollback: (latest) => [latest.release.version, latest.history.at(-1)],
  'rollback --pin': (latest) => [latest.release.version, latest.history.at(-1)],
  pin: ({ release, outgoing }) => (release.activateAt ? outgoing : release)?.version,
  unpin: (latest) => latest && (latest.held ?? latest.release).prefix.slice(0, 73),
  remove: (latest) => latest.release.version,
};

async function channelIn(state) {
  const store = spyStore();
  const { dataset } = withClock(store);
  for (const step of STATES[state].steps) await step(dataset());
  const nameOf = async ({ prefix, activateAt }) => {
    const { entries } = await core.ls(dataset(), { version: prefix.slice(9, 73) });
    return entries.map(({ path }) => path).join('+') + (activateAt ? ` at ${new Date(activateAt).getUTCHours()}` : '');
  };
  const describe = async () => {
    const channel = (await manifestOf(store)).channels.latest;
    if (!channel) return 'absent';
    const { release, outgoing, pinned, held } = channel;
    const before = release.activateAt ? `${outgoing ? await nameOf(outgoing) : '-'}, ` : '';
    return `${before}${await nameOf(release)}${pinned ? ' pinned' : ''}${held ? `, ${await nameOf(held)} waits` : ''}`;
  };
  const run = (command) =>
    command(dataset()).then(
      () => undefined,
      (error) => error.code,
    );
  return { store, describe, run };
}

const cells = Object.entries(TABLE).flatMap(([command, row]) =>
  Object.keys(STATES).map((state, column) => ({ command, state, expected: row[column] })),
);

test.each(cells)('$command, on a channel that is $state, gives: $expected', async ({ command, state, expected }) => {
  const { describe, run } = await channelIn(state);
  const before = await describe();
  const refusal = await run(COMMANDS[command]('N', STATES[state].newest));
  expect(refusal ?? (await describe())).toBe(expected);
  if (refusal) expect(await describe()).toBe(before);
});

test.each(cells)(
  '$command, on a channel that is $state, comes after any rival or fails with a conflict',
  async ({ command, state }) => {
    const { newest } = STATES[state];
    const ours = COMMANDS[command]('N', newest);
    const rivals = {
      ...Object.fromEntries(Object.entries(COMMANDS).map(([name, make]) => [name, make('R', newest)])),
      'a publish to canary': publish('R', { channel: 'canary' }),
    };
    for (const [name, rival] of Object.entries(rivals)) {
      const raced = await channelIn(state);
      const before = await raced.describe();
      const meaning = async () => {
        const { latest, canary } = (await manifestOf(raced.store)).channels;
        return latest || command === 'promote' || command === 'unpin' ? MEANINGS[command]?.(latest, canary) : 'gone';
      };
      const meant = await meaning();
      let afterRival;
      // Between the last read and the swap that would move the channel.
      const logLength = (await manifestOf(raced.store)).log.length;
      raced.store.before = once(
        ({ method, key, body }) =>
          method === 'put' && key === 'manifest.json' && JSON.parse(body).log.length > logLength,
        async () => {
          await raced.run(rival);
          afterRival = { channel: await raced.describe(), meaning: await meaning() };
        },
      );
      const outcome = { rival: name, refusal: await raced.run(ours), channel: await raced.describe() };
      // A command that writes nothing has no moment at which a rival could come between.
      if (!afterRival) return expect(outcome.channel).toBe(before);

      if (MEANINGS[command] && afterRival.meaning !== 'gone' && `${afterRival.meaning}` !== `${meant}`) {
        expect(outcome).toEqual({ rival: name, refusal: 'conflict', channel: afterRival.channel });
        continue;
      }
      const inTurn = await channelIn(state);
      await inTurn.run(rival);
      expect(outcome).toEqual({ rival: name, refusal: await inTurn.run(ours), channel: await inTurn.describe() });
    }
  },
);
