import * as core from '@snapset/core';
import { demand, SECOND } from './world';

/** The errors that each command may end with although no store has given it a wrong answer. */
const EXPECTED_ERRORS = {
  mirror: ['unreachable', 'not_found'],
  tag: ['unreachable', 'not_found', 'conflict'],
  untag: ['unreachable', 'not_found', 'conflict'],
};

/** Resolves, and never rejects, once the command has ended or its process has died. */
export function runCommand(scenario, name, { kind, killAfter, refusals = [], tag, version, ...options }) {
  const { world, store: origin, mirror, keys } = scenario;
  const { actor, dataset } = scenario.connect(name, { to: kind === 'mirror' ? mirror : origin });
  const judge = ({ code, message, stack }) => {
    world.note(`${name} failed: ${code} ${message}`);
    const isExpected = [...EXPECTED_ERRORS[kind], ...refusals].includes(code);
    const isExcused = actor.misled && code && code !== 'internal';
    world.guarded(() => demand(isExpected || isExcused, 'wrong outcome', `${name} threw ${code}: ${stack}`));
  };
  const calls = {
    mirror: () => core.mirror(dataset, origin.url, { ...options, interval: 5 * SECOND, onError: judge }),
    tag: () => core.tag(dataset, version, tag, { by: name, sign: keys?.privateKey }),
    untag: () => core.untag(dataset, tag),
  };
  world.note(`${name} began: ${JSON.stringify({ tag, version, ...options })}`);
  return new Promise((resolve) => {
    let hasEnded = false;
    const end = (outcome) => {
      hasEnded = true;
      if (outcome.error) judge(outcome.error);
      else world.note(`${name} ended: ${outcome.result ? (outcome.result.warnings ?? '') : 'killed'}`);
      if (outcome.result) world.count(kind);
      resolve(outcome);
    };
    actor.onCrash = () => end({});
    const kill = () => {
      if (hasEnded) return;
      if (!options.follow) world.count(`killed ${kind}`);
      actor.dead = true;
      end({});
    };
    if (killAfter !== undefined) world.schedule(killAfter, undefined, kill);
    calls[kind]().then(
      (result) => actor.dead || end({ result }),
      (error) => actor.dead || end({ error }),
    );
  });
}
