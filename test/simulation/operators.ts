import * as core from '@snapset/core';
import { sha256 } from './trees';
import { demand, HOUR, SECOND } from './world';

export const CHANNELS = ['latest', 'latest', 'canary'];
export const LAYOUTS = ['packed', 'packed', 'shared', 'delta', 'files'];

// Few distinct contents, so that versions share chunks and sometimes recur whole.
const content = (seed, length) => Buffer.from(sha256(`${seed}`).slice(0, length), 'hex');

// Just large enough for a delta, and too small for the thread pool.
const TABLE = Buffer.concat(Array.from({ length: 520 }, (_, n) => content(n, 64)));
export const tableOf = (seed) => Buffer.concat([content(seed, 64), content(`${seed} more`, 64), TABLE]);

/** What the seed asks an operator to do. */
export function drawOperation({ random, model, hasDeltas, changesLayout }, name, kind) {
  const details = { kind, channel: random.pick(CHANNELS) };
  if (kind === 'publish' || kind === 'promote')
    details.activateIn = random.chance(0.3) ? random.below(random.chance(0.7) ? 20 * SECOND : 2 * HOUR) : undefined;
  if (kind === 'publish') {
    details.patch = random.chance(0.3);
    details.full = random.chance(0.15);
    details.files = details.patch
      ? { [`p${random.below(3)}`]: content(name, 8) }
      : { a: content('same', 64), b: content(random.below(4), 8) };
    if (hasDeltas && !details.patch) details.files.table = tableOf(random.below(6));
    // A patch that leaves the delta layout keeps files that were stored only as deltas, which is the hardest change.
    if (changesLayout) details.layout = !details.patch && random.chance(0.6) ? 'delta' : random.pick(LAYOUTS);
    if (random.chance(0.2)) details.expect = model.channel(details.channel).tip?.copy.id ?? 'none';
  }
  if (kind === 'promote') details.version = random.pick(model.copies)?.id ?? 'ffff';
  if (kind === 'rollback') details.pin = random.chance(0.3);
  return details;
}

/** Resolves, and never rejects, once the operation has ended or its process has died. */
export function operate(scenario, name, details) {
  const { world, referee, policy, keys, labels } = scenario;
  const { actor, dataset } = scenario.connect(name);
  const operation = referee.begin(actor, details);
  const { kind, channel, files, patch, full, expect, activateIn, version, pin, layout = policy.layout } = details;
  const act = { by: name, sign: keys?.privateKey };
  const source = Object.entries(files ?? {}).map(([path, content]) => ({ path, content }));
  const calls = {
    publish: () =>
      core.publish(dataset, source, { ...act, ...policy, layout, channel, patch, full, expect, activateIn, labels }),
    gc: () => core.gc(dataset).then(() => undefined),
    promote: () => core.promote(dataset, version, { ...act, to: channel, activateIn }),
    rollback: () => core.rollback(dataset, { ...act, channel, pin }),
    pin: () => core.pin(dataset, { ...act, channel }),
    unpin: () => core.unpin(dataset, { ...act, channel }),
  };
  world.note(`${name} began: ${JSON.stringify({ ...details, files: undefined })}`);
  return new Promise((resolve) => {
    const end = (outcome) => {
      world.note(`${name} ended: ${outcome.error?.code ?? outcome.result?.changed}`);
      world.guarded(() => referee.checkOutcome(Object.assign(operation, outcome)));
      resolve(outcome);
    };
    actor.onCrash = () => end({});
    calls[kind]().then(
      (result) => actor.dead || end({ result }),
      (error) => actor.dead || end({ error }),
    );
  });
}

/** One `pull` of a channel, or of a fixed version. The folder's own checks judge where it moves `current`. */
export function pullInto(scenario, name, folder, follows) {
  const { world, keys } = scenario;
  const { actor, dataset } = scenario.connect(name, { trusting: true });
  scenario.afterStepsOf.set(actor, () => folder.check(actor));
  const expect = (condition, kind, message) => world.guarded(() => demand(condition, kind, `${name} ${message}`));
  return new Promise((resolve) => {
    actor.onCrash = resolve;
    const succeeded = ({ changed }) => {
      world.count('pull');
      const fresh = actor.polls.some(({ at }) => at >= lastByteAt - SECOND);
      expect(!changed || fresh, 'did not look again', 'switched on an old poll');
    };
    const failed = ({ code, message, stack }) => {
      expect(code && code !== 'internal' && (code !== 'disk' || folder.hadFaults), 'wrong outcome', `threw ${stack}`);
      expect(code !== 'integrity' || actor.misled, 'called damaged', `said: ${message}`);
    };
    let lastByteAt = 0;
    const onProgress = () => {
      lastByteAt = world.time;
    };
    core
      .pull(dataset, folder.dir, { ...follows, trust: keys?.publicKey, localGrace: 0, onProgress })
      .catch((error) => Promise.reject(core.toSnapsetError(error)))
      .then(succeeded, failed)
      .then(resolve);
  });
}
