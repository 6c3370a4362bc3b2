import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { createConsumer, gc, keygen, pin, promote, publish, pull, rollback, SnapsetError } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { editManifest, manifestOf, putManifest, spyStore } from '../support/spy-store';
import { currentText, items } from '../support/trees';

const [ours, theirs] = [0, 1].map(() => generateKeyPairSync('ed25519'));
const [sign, trust] = [ours.privateKey, ours.publicKey];

async function signedWorld() {
  const [store, dir] = [spyStore(), tempDir()];
  await publish(items({ n: 'first' }), store, { sign, keep: 10 });
  const earlier = await manifestOf(store);
  await publish(items({ n: 'good' }), store, { sign });
  await pull(store, dir, { trust });
  return { store, dir, earlier };
}

const editRelease = (store, edit) =>
  editManifest(store, (manifest) => edit(manifest.channels.latest.release, manifest));

test.each([
  [
    'unsigned',
    ({ store }) =>
      publish(items({ n: 'bad' }), store, { sign }).then(() =>
        editRelease(store, (release) => delete release.signature),
      ),
  ],
  ['signed by another key', ({ store }) => publish(items({ n: 'bad' }), store, { sign: theirs.privateKey })],
  ['an earlier release', ({ store, earlier }) => putManifest(store, earlier)],
  [
    'an earlier release under a higher number',
    ({ store, earlier }) =>
      editRelease(store, (release) => Object.assign(release, earlier.channels.latest.release, { sequence: 9 })),
  ],
  [
    'given another time',
    ({ store }) => editRelease(store, (release) => Object.assign(release, { activateAt: '2020-01-01T00:00:00Z' })),
  ],
  [
    'given another index',
    ({ store }) =>
      editRelease(store, (_release, { versions }) => Object.assign(versions[1], { index: versions[0].index })),
  ],
  [
    'taken from another channel',
    async ({ store }) => {
      for (const n of ['a', 'b', 'bad']) await publish(items({ n }), store, { sign, channel: 'canary' });
      await editRelease(store, (release, { channels }) => Object.assign(release, channels.canary.release));
    },
  ],
  ...[true, false].map((keepId) => [
    `taken from another dataset, ${keepId ? 'under our id' : 'with its id'}`,
    async ({ store }) => {
      const other = spyStore();
      for (const n of ['a', 'b', 'bad']) await publish(items({ n }), other, { sign });
      const { dataset } = await manifestOf(keepId ? store : other);
      await putManifest(store, { ...(await manifestOf(other)), dataset });
    },
  ]),
])('a release that is %s is refused, and the old version stays', async (_name, tamper) => {
  const world = await signedWorld();
  await tamper(world);
  await expect(pull(world.store, world.dir, { trust })).rejects.toMatchObject({ code: 'signature' });
  expect(currentText(world.dir, 'n')).toBe('good');
});

test('a forged sequence number does not lock out later releases', async () => {
  const { store, dir } = await signedWorld();
  const genuine = await manifestOf(store);
  await editRelease(store, (release) => Object.assign(release, { sequence: 1e9 }));
  await expect(pull(store, dir, { trust })).rejects.toMatchObject({ code: 'signature' });
  await putManifest(store, genuine);
  await rollback(store, { sign });
  await pull(store, dir, { trust });
  expect(currentText(dir, 'n')).toBe('first');
});

test('an earlier release cannot come back as the outgoing half of a scheduled one', async () => {
  const { store, dir, earlier } = await signedWorld();
  await publish(items({ n: 'later' }), store, { sign, activateIn: '1h' });
  await editManifest(store, ({ channels }) =>
    Object.assign(channels.latest, { outgoing: earlier.channels.latest.release }),
  );
  await pull(store, dir, { trust });
  expect(currentText(dir, 'n')).toBe('good');
});

test('whatever moves a signed channel needs the key, and the collector does not', async () => {
  const { store, dir, earlier } = await signedWorld();
  store.reset();
  const moves = [
    () => publish(items({ n: 'x' }), store),
    () => rollback(store),
    () => promote(store, earlier.versions[0].id, { to: 'latest' }),
  ];
  for (const move of moves)
    await expect(move()).rejects.toMatchObject({ code: 'invalid_input', hint: expect.stringContaining('--sign') });
  expect(store.writes()).toEqual([]);
  expect((await gc(store, { keep: 1, grace: 0 })).retired).toHaveLength(1);
  expect(await pull(store, dir, { trust })).toMatchObject({ changed: false });
});

test('a key is rotated with no upload', async () => {
  const { store, dir } = await signedWorld();
  expect(await publish(items({ n: 'good' }), store, { sign: theirs.privateKey })).toMatchObject({
    changed: true,
    uploadedBytes: 0,
  });
  await pull(store, dir, { trust: [trust, theirs.publicKey] });
  expect(await pull(store, dir, { trust: theirs.publicKey })).toMatchObject({ sequence: 3 });
  await expect(pull(store, tempDir(), { trust })).rejects.toMatchObject({ code: 'signature' });
});

test('signing a channel anew keeps its schedule, and says that the key changed', async () => {
  const { store } = await signedWorld();
  const { version, activateAt } = await publish(items({ n: 'later' }), store, { sign, activateIn: '1h' });
  expect(await promote(store, 'latest', { to: 'latest', sign: theirs.privateKey })).toMatchObject({
    version,
    activateAt,
    warnings: [expect.stringContaining('key changed')],
  });
  const { warnings } = await rollback(store, { sign: theirs.privateKey, version: 'latest' });
  expect(warnings).toEqual([expect.stringContaining('is off')]);
});

test('a version named by its id needs a signature too', async () => {
  const { store, earlier } = await signedWorld();
  const { version } = await publish(items({ n: 'foreign' }), store, { sign: theirs.privateKey, channel: 'other' });
  expect(await pull(store, tempDir(), { trust, version: earlier.versions[0].id })).toMatchObject({ changed: true });
  await expect(pull(store, tempDir(), { trust, version })).rejects.toMatchObject({ code: 'signature' });
});

test('during an outage, a trusting worker starts from a signed local version only', async () => {
  const { store, dir } = await signedWorld();
  store.before = () => Promise.reject(new SnapsetError('unreachable', 'down', { hint: '' }));
  for (const [key, state] of [
    [trust, 'ready'],
    [theirs.publicKey, 'starting'],
  ]) {
    const consumer = stopped(createConsumer({ url: store, dir, trust: key, attempts: 1 }));
    consumer.start().catch(() => {});
    expect(await consumer.refresh()).toMatchObject({ state });
  }
});

describe('key files', () => {
  test.each([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['indentation and a comment', (text) => `# release key\n${text.replace(/^/gm, '    ')}`],
    ['escaped newlines', (text) => text.replaceAll('\n', '\\n')],
  ])('work with %s', async (_name, resave) => {
    const { privateKeyPath, publicKeyPath } = await keygen(`${tempDir()}/key`);
    for (const path of [privateKeyPath, publicKeyPath]) fs.writeFileSync(path, resave(fs.readFileSync(path, 'utf8')));
    const store = spyStore();
    await publish(items({ n: '1' }), store, { sign: privateKeyPath });
    expect(await pull(store, tempDir(), { trust: publicKeyPath })).toMatchObject({ changed: true });
  });

  test('are private, never overwritten, and not interchangeable', async () => {
    const [url, key] = [tempDir(), `${tempDir()}/key`];
    await keygen(key);
    expect(fs.statSync(key).mode & 0o077).toBe(0);
    await expect(keygen(key)).rejects.toMatchObject({ code: 'invalid_input' });
    await expect(publish(items({ n: '1' }), url, { sign: `${key}.pub` })).rejects.toMatchObject({
      message: expect.stringContaining('is a public key'),
    });
    await expect(pull(url, tempDir(), { trust: key })).rejects.toMatchObject({
      message: expect.stringContaining('is a private key'),
    });
    await expect(pull(url, tempDir(), { trust: [] })).rejects.toMatchObject({ code: 'invalid_input' });
    await publish(items({ n: '1' }), url);
    expect(await cli(['pull', url, tempDir(), '--trust', `${key}.pub`])).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('is not signed'),
    });
  });
});

test('a fixed version stays trusted when --full makes a copy of it that no channel has yet', async () => {
  const [store, dir] = [spyStore(), tempDir()];
  await publish(items({ n: 'first' }), store, { sign, keep: 10 });
  const { version } = await publish(items({ n: 'fixed' }), store, { sign });
  await pull(store, dir, { trust, version });
  await publish(items({ n: 'later' }), store, { sign });
  await pin(store, { sign });
  await publish(items({ n: 'fixed' }), store, { sign, full: true, layout: 'files' });
  // Older releases sign no versions, so only the release that the folder has kept is proof.
  await editManifest(store, ({ versions }) => versions.map((each) => delete each.signatures));
  expect(await pull(store, dir, { trust, version })).toMatchObject({ version });
  await expect(pull(store, tempDir(), { trust, version })).rejects.toMatchObject({ code: 'signature' });
});
