// The table of channel state by command in docs/protocol.md, cell by cell.
import * as core from '@snapset/core';
import { runningRollout } from '../../packages/core/src/format/rollout';
import { withClock } from '../support/fake-runtime';
import { manifestOf, once, spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const tree = (name) => items({ [name]: name });
const publish = (name, options) => (dataset) => core.publish(dataset, tree(name), { keep: 50, gc: false, ...options });
const ON_CANARY = publish('K', { channel: 'canary' });
const PLAIN = [ON_CANARY, publish('A'), publish('B')];

/** Begins one, and leaves it standing. */
const rollout = (version, waves) => async (dataset) => {
  const at = new Date(dataset.runtime.now()).toISOString();
  const report = { format: 1, name: 'w', channel: 'latest', heartbeatMs: 60_000, at, startedAt: at };
  await dataset.objects.putOnce('consumers/w.json', Buffer.from(JSON.stringify(report)), {});
  const controller = new AbortController();
  const options = { waves, signal: controller.signal, onUpdate: () => controller.abort() };
  await core.rollout(dataset, version, options).catch((error) => error.code === 'aborted' || Promise.reject(error));
};
const WITH_NEXT = [...PLAIN, publish('C', { channel: 'next' })];

/** How each state comes about, and its newest version. */
const STATES = {
  absent: { steps: [ON_CANARY], newest: 'B' },
  plain: { steps: PLAIN, newest: 'B' },
  scheduled: { steps: [...PLAIN, publish('C', { activateIn: '1h' })], newest: 'C' },
  'scheduled first': { steps: [ON_CANARY, publish('C', { activateIn: '1h' })], newest: 'C' },
  pinned: { steps: [...PLAIN, core.pin], newest: 'B' },
  'pinned, one waiting': { steps: [...PLAIN, core.pin, publish('C')], newest: 'C' },
  'rolling out': { steps: [...WITH_NEXT, rollout('next')], newest: 'C' },
  'in its last wave': { steps: [...WITH_NEXT, rollout('next', '100%')], newest: 'C' },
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
  rollout: () => rollout('canary'),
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
  rollout:          ['not_found',  'B rolling K',  'invalid_input', 'invalid_input', 'invalid_input',           'invalid_input'],
};

// The rest of each row.
// biome-ignore format: it is a table
const WHILE_ROLLING = {
  publish:          ['B rolling C, N waits',       'C rolling from B, N waits'],
  schedule:         ['B rolling C, N at 2 waits',  'C rolling from B, N at 2 waits'],
  patch:            ['B rolling C, C+N waits',     'C rolling from B, C+N waits'],
  again:            ['B rolling C',                'C rolling from B'],
  'again, later':   ['B rolling C',                'C rolling from B'],
  promote:          ['B rolling C, K waits',       'C rolling from B, K waits'],
  rollback:         ['B',                          'B'],
  'rollback --pin': ['B pinned',                   'B pinned'],
  pin:              ['B rolling C pinned',         'C rolling from B pinned'],
  unpin:            ['B rolling C',                'C rolling from B'],
  remove:           ['invalid_input',              'invalid_input'],
  rollout:          ['conflict',                   'conflict'],
};

/** The part of a channel that each command's words refer to. If a rival changes it, the command must not go on. */
const MEANINGS = {
  promote: (_latest, canary) => canary.release.version,
  rollback: rollbackMeaning,
  'rollback --pin': rollbackMeaning,
  pin: ({ release, outgoing }) => (release.activateAt ? outgoing : release)?.version,
  unpin: (latest) => latest && (latest.held ?? (runningRollout(latest) ?? latest).release).prefix.slice(0, 73),
  remove: (latest) => latest.release.version,
};

function rollbackMeaning(latest) {
  const rollout = runningRollout(latest);
  return rollout ? [rollout.release.version, rollout.stable.version] : [latest.release.version, latest.history.at(-1)];
}

async function channelIn(state) {
  const store = spyStore();
  const { dataset } = withClock(store);
  for (const step of STATES[state].steps) await step(dataset());
  const nameOf = async ({ prefix, activateAt }) => {
    const { entries } = await core.ls(dataset(), { version: prefix.slice(9, 73) });
    return entries.map(({ path }) => path).join('+') + (activateAt ? ` at ${new Date(activateAt).getUTCHours()}` : '');
  };
  const describe = async () => {
    const channel = (await dataset().manifest()).channels.latest;
    if (!channel) return 'absent';
    const { release, outgoing, pinned, held } = channel;
    const before = release.activateAt ? `${outgoing ? await nameOf(outgoing) : '-'}, ` : '';
    const running = runningRollout(channel);
    const isLast = running?.release.version === release.version;
    const rolling = running
      ? ` rolling ${isLast ? `from ${await nameOf(running.stable)}` : await nameOf(running.release)}`
      : '';
    return `${before}${await nameOf(release)}${rolling}${pinned ? ' pinned' : ''}${held ? `, ${await nameOf(held)} waits` : ''}`;
  };
  const run = (command) =>
    command(dataset()).then(
      () => undefined,
      (error) => error.code,
    );
  return { store, describe, run };
}

const cells = Object.entries(TABLE).flatMap(([command, row]) =>
  Object.keys(STATES).map((state, column) => ({
    command,
    state,
    expected: [...row, ...WHILE_ROLLING[command]][column],
  })),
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
      // A rollout keeps to the version that its name stood for at first, as it does through all its waves.
      if (command !== 'rollout' || name !== 'a publish to canary') await inTurn.run(rival);
      expect(outcome).toEqual({ rival: name, refusal: await inTurn.run(ours), channel: await inTurn.describe() });
    }
  },
);
