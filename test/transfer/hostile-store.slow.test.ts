import fs from 'node:fs';
import zlib from 'node:zlib';
import { createMemoryStore, sha256Hex } from '@snapset/core';
import { publish, pull } from '@snapset/snapset';
import { sha256 } from '../../packages/core/src/format/hash';
import { versionId } from '../../packages/core/src/format/tree';
import { tempDir } from '../support/cleanup';
import { CLI, launch } from '../support/cli';
import { open, rawStore } from '../support/datasets';
import { writeFrames } from '../support/frames';
import { editManifest } from '../support/spy-store';
import { currentText, items, readTree, writeTree } from '../support/trees';

const DATA = Buffer.from('payload');
const file = (path) => ['f', path, 1];

/** A version that a hostile writer made: every hash in the chain is right, so only the rules can stop it. */
async function forge({
  entries = [file('a')],
  pack = DATA,
  block = [0, 0, pack.length, pack.length, [0, DATA.length]],
  header = {},
  fileHash = undefined,
}) {
  const references = entries
    .flatMap(([kind, , count]) => (kind === 'f' ? Array(count).fill(-1) : []))
    .map((step, at) => ({ value: at === 0 ? 0 : step }));
  const index = await writeFrames('snapset-index 1 brotli\n', [
    [
      {
        value: {
          layout: 'packed',
          packs: 1,
          chunks: 1,
          references: references.length,
          entries: entries.length,
          ...header,
        },
      },
    ],
    [{ value: pack.length, hashes: [sha256(pack)] }],
    [{ value: block, hashes: [sha256(DATA)] }],
    references,
    entries.map((value) => ({ value, hashes: value[2] === 2 ? [sha256(fileHash)] : undefined })),
  ]);
  const listed = entries.map(([kind, path, more]) =>
    kind === 'f'
      ? { kind: 'file', path, executable: false, size: block[4][1] * more, sha256: sha256Hex(fileHash ?? DATA) }
      : { kind: kind === 'd' ? 'directory' : 'symlink', path, target: more },
  );
  const files = listed.filter(({ kind }) => kind === 'file');
  return {
    index,
    pack,
    id: await versionId(listed),
    files: files.length,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
  };
}

async function offer(url, { index, pack, id, files, bytes }) {
  const { objects } = open(url);
  const prefix = `versions/${id}-${'0'.repeat(16)}`;
  await objects.put(`${prefix}/index`, index, {});
  await objects.put(`${prefix}/packs/${sha256Hex(pack)}`, pack, {});
  await editManifest(rawStore(url), (manifest) => {
    manifest.versions.push({
      ...manifest.versions[0],
      id,
      prefix,
      files,
      bytes,
      index: { sha256: sha256Hex(index), size: index.length },
    });
    manifest.channels.latest.release = { sequence: 2, version: id, prefix };
  });
}

async function victim(store = createMemoryStore()) {
  const home = writeTree({ 'neighbour/file': 'untouched' });
  await publish(items({ a: 'old' }), store);
  await pull(store, `${home}/dir`);
  const outsideWork = () => readTree(home).filter((line) => !line.startsWith('dir/.snapset/'));
  const before = outsideWork();
  const expectRefusal = async (pattern) => {
    await expect(pull(store, `${home}/dir`)).rejects.toMatchObject({
      code: 'integrity',
      message: expect.stringMatching(pattern),
    });
    expect(outsideWork()).toEqual(before);
  };
  return { store, dir: `${home}/dir`, expectRefusal };
}

test('the forger itself makes versions that pull, so the refusals below are for the stated reasons', async () => {
  const { store, dir } = await victim();
  await offer(
    store,
    await forge({
      entries: [
        ['d', 'd'],
        ['f', 'd/a', 2],
        ['l', 'l', 'd/a'],
      ],
      fileHash: 'payloadpayload',
    }),
  );
  await pull(store, dir);
  expect(currentText(dir, 'l')).toBe('payloadpayload');
});

const bomb = zlib.brotliCompressSync(Buffer.alloc(64 << 20), { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } });

test.each([
  ['an absolute path', { entries: [file('/tmp/x')] }, /is absolute/],
  ['a path that climbs', { entries: [file('../../../neighbour/file')] }, /"\.\." part/],
  ['a NUL in a path', { entries: [file('a\0b')] }, /NUL/],
  ['a lone surrogate', { entries: [file('\ud800')] }, /not valid Unicode/],
  ['a path twice', { entries: [file('a'), file('a')] }, /appears twice/],
  ['paths out of order', { entries: [file('b'), file('a')] }, /out of order/],
  ['a file where a folder is needed', { entries: [file('a'), file('a/b')] }, /needs "a" to be a folder/],
  ['a file under a link', { entries: [['d', 'd'], ['l', 'l', 'd'], file('l/b')] }, /needs "l" to be a folder/],
  ['a link that escapes', { entries: [file('a'), ['l', 'l', '../..']] }, /leaves the tree/],
  ['an absolute link', { entries: [file('a'), ['l', 'l', '/etc']] }, /leaves the tree/],
  [
    'a link that escapes by way of another',
    { entries: [file('a'), ['l', 'here', '.'], ['l', 'out', 'here/..']] },
    /leaves the tree/,
  ],
  [
    'a link that would escape where case is ignored',
    { entries: [file('a'), ['l', 'here', '.'], ['l', 'out', 'HERE/..']] },
    /dangles/,
  ],
  ['a chunk of a false size', { block: [0, 0, 7, 7, [0, 6]] }, /does not match its hash/],
  ['a chunk outside its block', { block: [0, 0, 7, 7, [1, 7]] }, /outside its block/],
  ['a block outside its pack', { block: [0, 1, 7, 7, [0, 7]] }, /outside its object/],
  ['a block in a pack that is not listed', { block: [1, 0, 7, 7, [0, 7]] }, /outside its object/],
  [
    'a block that inflates past its stated size',
    { pack: bomb, block: [0, 0, bomb.length, 4096, [0, 7]] },
    /inflates past/,
  ],
  ['a block larger than the limit', { pack: bomb, block: [0, 0, bomb.length, 64 << 20, [0, 7]] }, /past a limit/],
  [
    'sound chunks that make another file',
    { entries: [['f', 'a', 2]], fileHash: 'something else' },
    /"a" does not match its hash/,
  ],
  ['more entries than the limit', { header: { entries: 2_000_001 } }, /past a limit \(entries/],
  ['more rows than its header states', { entries: [file('a'), ['d', 'b']], header: { entries: 1 } }, /more rows/],
])('an index with %s is refused', async (_name, spec, pattern) => {
  const { store, expectRefusal } = await victim();
  await offer(store, await forge(spec));
  await expectRefusal(pattern);
});

test.each([
  [
    'a prefix outside the dataset',
    ({ versions: [version], channels }) =>
      [version, channels.latest.release].map((part) => Object.assign(part, { prefix: '../other/versions/x' })),
    /not a prefix of this dataset/,
  ],
  ['an id that is a path', ({ versions: [version] }) => Object.assign(version, { id: '../../x' }), /versions.0.id/],
  ['a channel with no version', (manifest) => Object.assign(manifest, { versions: [] }), /not a retained version/],
  [
    'an index of a terabyte',
    ({ versions: [version] }) => Object.assign(version.index, { size: 2 ** 40 }),
    /index.size/,
  ],
  [
    'a size past the limit',
    (manifest) => Object.assign(manifest, { pad: 'x'.repeat(300_000) }),
    /larger than the limit/,
  ],
  [
    'a note with a host in its region',
    (manifest) =>
      Object.assign(manifest, { manifestStore: { kind: 'dynamodb', table: 'abc', key: 'k', region: 'example.com/' } }),
    /region/,
  ],
])('a manifest with %s is refused', async (_name, edit, pattern) => {
  const { store, expectRefusal } = await victim();
  await editManifest(store, edit);
  await expectRefusal(pattern);
});

test.each([
  ['a false size', { bytes: 1 }, /disagrees with the manifest/],
  ['the id of other content', { id: 'a'.repeat(64) }, /lists another version/],
])('a manifest that gives a version %s is refused', async (_name, lie, pattern) => {
  const { store, expectRefusal } = await victim();
  await offer(store, { ...(await forge({})), ...lie });
  await expectRefusal(pattern);
});

test('a small index that unfolds past the limits is refused under a memory cap', async () => {
  const { store: url, dir } = await victim(tempDir());
  const deep = `${'d'.repeat(250)}/`.repeat(16);
  function* endless() {
    for (let n = 0; n < 100_000; n++) yield { value: ['d', deep + n] };
  }
  const index = await writeFrames('snapset-index 1 brotli\n', [
    [{ value: { layout: 'packed', packs: 0, chunks: 0, references: 0, entries: 2_000_000 } }],
    endless(),
  ]);
  await offer(url, { ...(await forge({})), index });
  const { code, stderr } = await launch(process.execPath, ['--max-old-space-size=384', CLI, 'pull', url, dir]).ended;
  expect([code, stderr]).toEqual([4, expect.stringContaining('more than 256 MiB')]);
});

test.each([[{ 'README.md': '1', 'readme.md': '2' }], [{ 'Data/a': '1', 'data/b': '2' }], [{ A: '1', a: '2' }]])(
  'names that collide on the file system are an error: %j',
  async (spec) => {
    const { store, dir } = await victim();
    await publish(items(spec), store);
    // Stands in for a file system that ignores case, by folding every name that is created in staging.
    const fold = (path) => `${path}`.replace(/(?<=\/staging\/).*/, (rest) => rest.toLowerCase());
    const spies = ['openSync', 'mkdirSync'].map((name) => {
      const real = fs[name];
      return jest.spyOn(fs, name).mockImplementation((path, ...rest) => real(fold(path), ...rest));
    });
    const error = await pull(store, dir).catch((thrown) => thrown);
    for (const spy of spies) spy.mockRestore();
    expect(error).toMatchObject({ code: 'unsupported', message: expect.stringContaining('collides') });
    expect(currentText(dir, 'a')).toBe('old');
  },
);
