// A key signs only what its holder named, or what it has signed before. trust.test.ts has the worker's side.
import { generateKeyPairSync } from 'node:crypto';
import * as core from '@snapset/core';
import { tempDir } from '../support/cleanup';
import { leaveStanding, paperWorld } from '../support/rollouts';
import { editManifest, manifestOf } from '../support/spy-store';
import { currentText, items } from '../support/trees';

const ours = generateKeyPairSync('ed25519');
const sign = ours.privateKey;
const trust = ours.publicKey;
const other = generateKeyPairSync('ed25519').privateKey;
const REFUSED = { code: 'signature' };

async function signedWorld() {
  const world = await paperWorld(3, {}, { sign });
  const served = async (options = {}) => {
    const dir = tempDir();
    await core.pull(new core.Dataset({ store: world.store }), dir, { trust, ...options });
    return currentText(dir, 'n');
  };
  const standing = (options) => leaveStanding((stop) => world.fleet.rollout('next', { sign, ...options, ...stop }));
  return { ...world, served, standing };
}

/** Makes the manifest look as 0.2.0 would have written it. */
function withoutNewSignatures({ versions, channels }) {
  for (const version of versions) delete version.signatures;
  for (const { held, rollout } of Object.values(channels)) {
    delete held?.signature;
    delete rollout?.release.signature.stable;
  }
}

describe("a version's own signature", () => {
  test('lets a new worker run it after the channel has moved on, and not as the release of a channel', async () => {
    const { store, publish, stable, served } = await signedWorld();
    await publish('later', { keep: 9 });
    expect(await served({ version: stable })).toBe('stable');
    await editManifest(store, ({ channels, versions: [{ id, prefix }] }) =>
      Object.assign(channels.latest.release, { version: id, prefix }),
    );
    await expect(served()).rejects.toMatchObject(REFUSED);
  });

  test.each([{ message: 'approved' }, { labels: { stage: 'approved' } }])('covers %j', async (change) => {
    const { store, publish, stable, served } = await signedWorld();
    await publish('later', { keep: 9 });
    await editManifest(store, ({ versions }) => Object.assign(versions[0], change));
    await expect(served({ version: stable })).rejects.toMatchObject(REFUSED);
  });

  test('is added by a promotion, and outlasts any number of promotions under other keys', async () => {
    const { dataset, publish, served } = await signedWorld();
    const { version } = await publish('unsigned', { channel: 'staging', sign: undefined, keep: 9 });
    await expect(served({ version })).rejects.toMatchObject(REFUSED);
    await core.promote(dataset(), version, { to: 'latest', sign });
    await publish('later');
    for (const to of 'abcdef')
      await core.promote(dataset(), version, { to, sign: generateKeyPairSync('ed25519').privateKey });
    expect(await served({ version })).toBe('unsigned');
  });
});

describe('a version that waits', () => {
  test('for unpin under another key keeps waiting, until it is promoted by its id', async () => {
    const { dataset, publish, channel, served } = await signedWorld();
    await core.pin(dataset(), { sign });
    const { version } = await publish('foreign', { sign: other });
    await expect(core.unpin(dataset(), { sign })).rejects.toMatchObject({
      ...REFUSED,
      hint: expect.stringContaining(`snapset promote <url> ${version.slice(0, 12)} --to latest`),
    });
    expect(await channel()).toMatchObject({ held: version, pinned: expect.anything() });
    await core.promote(dataset(), version, { to: 'latest', sign });
    await core.unpin(dataset(), { sign });
    expect(await served()).toBe('foreign');
  });

  test('for a rollout under another key keeps waiting, under a pin', async () => {
    const { fleet, publish, channel, served, standing } = await signedWorld();
    await standing();
    const { version } = await publish('foreign', { sign: other });
    expect(await fleet.rollout('next', { sign })).toMatchObject({
      released: undefined,
      warnings: [expect.stringContaining(`promote <url> ${version.slice(0, 12)}`)],
    });
    expect(await channel()).toMatchObject({ held: version, pinned: expect.anything() });
    expect(await served()).toBe('next');
  });

  test('under the same key is released, however often the channel has moved meanwhile', async () => {
    const { fleet, publish, served, standing } = await signedWorld();
    await standing();
    await publish('meanwhile');
    await fleet.rollout('next', { sign });
    expect(await served()).toBe('meanwhile');
  });

  test('cannot be put back at a later pin', async () => {
    const { store, dataset, publish } = await signedWorld();
    await core.pin(dataset(), { sign });
    await publish('once', { keep: 9 });
    const { held } = (await manifestOf(store)).channels.latest;
    await core.unpin(dataset(), { sign });
    await publish('later');
    await core.pin(dataset(), { sign });
    await editManifest(store, ({ channels }) => Object.assign(channels.latest, { held }));
    await expect(core.unpin(dataset(), { sign })).rejects.toMatchObject(REFUSED);
  });

  test('is not signed by the pin that suspends its schedule, unless the key scheduled it', async () => {
    const { dataset, publish, served } = await signedWorld();
    await publish('foreign', { sign: other, activateIn: '1h' });
    await core.pin(dataset(), { sign });
    await expect(core.unpin(dataset(), { sign })).rejects.toMatchObject(REFUSED);
    await core.unpin(dataset(), { discard: true });
    await publish('ours', { activateIn: '1h' });
    await core.pin(dataset(), { sign });
    expect(await core.unpin(dataset(), { sign })).toMatchObject({ activateAt: expect.any(String) });
    expect(await served()).toBe('stable');
  });
});

describe("over another key's release", () => {
  test.each([
    ['a rollout', ({ fleet }) => fleet.rollout('next', { sign })],
    ['a patch', ({ dataset }) => core.publish(dataset(), items({ more: 'x' }), { sign, patch: true })],
    ['a rollback to it', ({ dataset, publish }) => publish('fix').then(() => core.rollback(dataset(), { sign }))],
    [
      'a pin that keeps it',
      ({ dataset, publish }) => publish('fix', { activateIn: '1h' }).then(() => core.pin(dataset(), { sign })),
    ],
  ])('%s is refused', async (_name, act) => {
    for (const isFromOlderRelease of [false, true]) {
      const world = await signedWorld();
      const { version } = await world.publish('foreign', { sign: other, keep: 9 });
      if (isFromOlderRelease) await editManifest(world.store, withoutNewSignatures);
      await expect(act(world)).rejects.toMatchObject(REFUSED);
      await expect(world.served({ version })).rejects.toMatchObject(REFUSED);
    }
  });

  test('a patch and a rollback go ahead if they name it', async () => {
    const { dataset, publish, served } = await signedWorld();
    const { version } = await publish('foreign', { sign: other });
    await publish('patched', { patch: true, expect: version });
    await core.rollback(dataset(), { sign, version });
    expect(await served()).toBe('foreign');
  });
});

test('a rollback to what an older release published under the same key works, and warns', async () => {
  const { store, dataset, publish, served } = await signedWorld();
  await publish('bad');
  await editManifest(store, withoutNewSignatures);
  expect((await core.rollback(dataset(), { sign })).warnings).toEqual([expect.stringContaining('an older snapset')]);
  expect(await served()).toBe('stable');
});

describe('a rollout', () => {
  test('takes the key to begin and the same key to resume, and another key aborts it by naming the way back', async () => {
    const { fleet, store, dataset, stable, standing } = await signedWorld();
    await expect(fleet.rollout('next')).rejects.toThrow('is signed');
    await standing();
    store.reset();
    await expect(fleet.rollout('next')).rejects.toThrow('is signed');
    await expect(fleet.rollout('next', { sign: other })).rejects.toThrow('not begun with this key');
    await expect(core.rollback(dataset(), { sign: other })).rejects.toMatchObject({
      hint: expect.stringContaining(`snapset rollback <url> ${stable.slice(0, 12)}`),
    });
    expect(store.writes()).toEqual([]);
    expect(await core.rollback(dataset(), { sign: other, version: stable })).toMatchObject({ live: true });
  });

  test.each(['release', 'stable'])("does not sign a forger's %s", async (field) => {
    const { fleet, store, publish, standing } = await signedWorld();
    const { version, prefix } = await publish('evil', { channel: 'evil', sign: undefined });
    await standing();
    await editManifest(store, ({ channels }) => Object.assign(channels.latest.rollout[field], { version, prefix }));
    await expect(fleet.rollout(field === 'release' ? version : 'next', { sign })).rejects.toMatchObject(REFUSED);
  });

  test.each([
    ['1,100%', false],
    ['100%', false],
    ['100%', true],
  ])('in waves of %s does not take an earlier signed release as its stable one', async (waves, isStripped) => {
    const { fleet, store, publish, standing } = await signedWorld();
    const { release: earlier } = (await manifestOf(store)).channels.latest;
    await publish('second', { keep: 9 });
    await standing({ waves });
    await editManifest(store, (manifest) => {
      manifest.channels.latest.rollout.stable = earlier;
      if (isStripped) withoutNewSignatures(manifest);
    });
    await expect(fleet.rollout('next', { sign })).rejects.toMatchObject(REFUSED);
  });

  test('that is running goes on only with the versions that it began with', async () => {
    let earlier;
    let replay = false;
    const world = await paperWorld(
      3,
      {
        between: (running) =>
          running &&
          replay &&
          editManifest(world.store, ({ channels }) => {
            const { salt } = running.release.wave;
            Object.assign(channels.latest, structuredClone(earlier));
            channels.latest.rollout.release.wave.salt = salt;
          }),
      },
      { sign },
    );
    await world.publish('withdrawn', { channel: 'old', keep: 9 });
    await leaveStanding((stop) => world.fleet.rollout('old', { sign, ...stop }));
    earlier = (await manifestOf(world.store)).channels.latest;
    await core.rollback(world.dataset(), { sign });
    replay = true;
    await expect(world.fleet.rollout('next', { sign })).rejects.toThrow('were changed in the manifest');
  });

  test('that 0.2.0 began is resumed', async () => {
    const { fleet, store, served, standing } = await signedWorld();
    await standing();
    await editManifest(store, withoutNewSignatures);
    await fleet.rollout('next', { sign });
    expect(await served()).toBe('next');
  });

  test("has a wave's release, which cannot be passed off as the channel's", async () => {
    const { store, dataset, standing } = await signedWorld();
    await standing();
    await editManifest(store, ({ channels: { latest } }) => Object.assign(latest, { release: latest.rollout.release }));
    await expect(dataset().manifest()).rejects.toMatchObject({ code: 'integrity' });
  });
});

describe('a channel that is named after an id', () => {
  test.each([
    ['promote', ({ dataset }, id) => core.promote(dataset(), id, { to: 'latest', sign })],
    ['rollout', ({ fleet }, id) => fleet.rollout(id, { sign })],
  ])('does not stand for it in %s', async (_name, release) => {
    const world = await signedWorld();
    const { next, publish, served } = world;
    for (const channel of [next, next.slice(0, 12)]) await publish('evil', { channel, sign: other, keep: 9 });
    await expect(release(world, next.slice(0, 12))).rejects.toThrow(
      'both the name of a channel and the start of the id',
    );
    await release(world, next);
    expect([await served(), await served({ version: next })]).toEqual(['next', 'next']);
  });

  test('does not stand for it in --expect', async () => {
    const { stable, publish } = await signedWorld();
    for (const channel of ['latest', stable]) await publish('evil', { channel, sign: other, keep: 9 });
    await expect(publish('patch', { patch: true, expect: stable })).rejects.toMatchObject({ code: 'conflict' });
  });

  test('can still be named if no id starts that way', async () => {
    const { dataset, publish, served } = await signedWorld();
    await publish('built', { channel: 'abcdef01' });
    await core.promote(dataset(), 'abcdef01', { to: 'latest', sign });
    expect(await served()).toBe('built');
  });
});

test('a hint repeats the channel and the flags of the command that was refused', async () => {
  const { dataset, publish } = await signedWorld();
  const onNext = { channel: 'next', keep: 9 };
  const { version } = await publish('evil', { ...onNext, sign: other });
  await publish('good', onNext);
  await expect(core.rollback(dataset(), { channel: 'next', pin: true, sign })).rejects.toMatchObject({
    hint: expect.stringContaining(`rollback <url> ${version.slice(0, 12)} --pin --channel next --sign <key>`),
  });
  await core.pin(dataset(), { channel: 'next', sign });
  await publish('worse', { ...onNext, sign: other });
  await expect(core.unpin(dataset(), { channel: 'next', sign })).rejects.toMatchObject({
    hint: expect.stringContaining('unpin <url> --discard --channel next'),
  });
});

test("--again by a channel's name does not sign what another key released", async () => {
  const { dataset, publish } = await signedWorld();
  await publish('evil', { sign: other });
  await expect(core.promote(dataset(), 'latest', { to: 'latest', again: true, sign })).rejects.toMatchObject(REFUSED);
});

test('a new key during a scheduled switch warns that the live version still needs the old one', async () => {
  const { dataset, publish } = await signedWorld();
  await publish('later', { activateIn: '1h' });
  const { warnings } = await core.promote(dataset(), 'latest', { to: 'latest', sign: other });
  expect(warnings).toContainEqual(expect.stringContaining('Until the switch'));
});
