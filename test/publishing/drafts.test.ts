import * as core from '@snapset/core';
import {
  abortDraft,
  addPart,
  beginDraft,
  commitDraft,
  gc,
  keygen,
  log,
  pin,
  promote,
  publish,
  pull,
  rollback,
  status,
  verify,
} from '@snapset/snapset';
import fc from 'fast-check';
import { tempDir } from '../support/cleanup';
import { cli, json, startCli } from '../support/cli';
import { keysOf, prefixesOf } from '../support/datasets';
import { draftOf } from '../support/drafts';
import { withClock } from '../support/fake-runtime';
import { isCommit, manifestOf, once, spyStore } from '../support/spy-store';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const LAYOUTS = ['packed', 'shared', 'files'];
const failure = (code, ...words) => ({ code, message: expect.stringMatching(new RegExp(words.join('.*'), 's')) });

async function publishParts(store, trees, options = {}) {
  const { draft, parts, added } = await draftOf(store, trees, options);
  return { ...(await commitDraft(store, { draft, parts })), added };
}

async function expectWhole(store, spec) {
  const dir = tempDir();
  await pull(store, dir);
  expect(currentTree(dir)).toEqual(readTree(writeTree(spec)));
  expect(await verify(store)).toMatchObject({ ok: true });
}

describe.each(LAYOUTS)('in the %s layout', (layout) => {
  test('any split of a tree gives the id and the files of one publish, over any base', async () => {
    // Short contents from two letters: packs with the same bytes are then cut in different places.
    const file = fc.record({ content: fc.stringMatching(/^[ab]{0,3}$/), part: fc.nat(3) });
    const files = fc.dictionary(fc.stringMatching(/^(x\/|y\/|x\/z\/)?[a-c]\.(txt|json)$/), file, { minKeys: 1 });
    const property = fc.asyncProperty(fc.array(files, { minLength: 1, maxLength: 3 }), async (versions) => {
      const store = core.createMemoryStore();
      for (const version of versions) {
        const [whole, parts] = [{}, {}];
        for (const [path, { content, part }] of Object.entries(version)) {
          whole[path] = content;
          parts[part] = { ...parts[part], [path]: content };
        }
        const single = await publish(items(whole), core.createMemoryStore());
        expect(await publishParts(store, parts, { layout })).toMatchObject({ version: single.version, layout });
        await expectWhole(store, whole);
      }
    });
    await fc.assert(property, { seed: 14, numRuns: 12 });
  });

  test('parts upload only what is new and leave the manifest alone, and the commit reads no file data', async () => {
    const [store, old, fresh] = [spyStore(), noise(MIB, 'old'), noise(MIB, 'fresh')];
    await publish(items({ old }), store, { layout, keep: 1, grace: 0 });
    const { draft } = await beginDraft(store);
    store.reset();
    const moved = await addPart(items({ moved: old }), store, { draft, part: 'a' });
    const added = await addPart(items({ fresh }), store, { draft, part: 'b' });
    expect(moved.uploadedBytes).toBeLessThan(1000);
    expect(added.uploadedBytes).toBeGreaterThan(MIB);
    expect(store.writes().filter(({ key, method }) => key === 'manifest.json' || method !== 'put')).toEqual([]);

    // The base is retired meanwhile, and is still there for the commit.
    await publish(items({ other: '!' }), store);
    store.reset();
    const result = await commitDraft(store, { draft, parts: 2 });
    expect(store.bytes.up + store.bytes.down).toBeLessThan(50_000);
    expect(result.copiedObjects).toBe(layout === 'shared' ? 1 : 2);
    expect(await prefixesOf(store)).toHaveLength(layout === 'shared' ? 2 : 1);
    await expectWhole(store, { moved: old, fresh });
  });

  test('a draft of what the channel has changes nothing, and ends', async () => {
    const store = core.createMemoryStore();
    const { prefix } = await publish(items({ a: '1', b: '2' }), store, { layout });
    expect(await publishParts(store, { a: { a: '1' }, b: { b: '2' } })).toMatchObject({ changed: false, prefix });
    expect([await prefixesOf(store), (await manifestOf(store)).claims]).toEqual([[prefix], []]);
  });

  test('an object that a part has lost is named, and the part can be replaced', async () => {
    const store = core.createMemoryStore();
    const { draft } = await draftOf(store, { a: { 'a.txt': '1' } }, { layout });
    await store.delete(
      (await keysOf(store)).filter((key) => !key.endsWith('.part')),
      {},
    );
    await expect(commitDraft(store, { draft, parts: 1 })).rejects.toMatchObject(failure('integrity', '"a(.txt)?"'));
    await addPart(items({ 'a.txt': '1' }), store, { draft, part: 'again' });
    await commitDraft(store, { draft, parts: 1, omit: 'a' });
    await expectWhole(store, { 'a.txt': '1' });
  });
});

test('folders may be in many parts, a link may point into another, and a part may be empty', async () => {
  const store = core.createMemoryStore();
  const [one, two] = [
    { 'd/a': '1', empty: null, link: { link: 'd/b' } },
    { 'd/b': { executable: '2' }, empty: null },
  ];
  const { draft } = await draftOf(store, { one });
  await expect(commitDraft(store, { draft, parts: 1 })).rejects.toMatchObject(
    failure('invalid_input', 'link', 'dangles'),
  );
  await addPart(writeTree(two), store, { draft, part: 'two' });
  await expect(addPart([], store, { draft, part: 'none' })).rejects.toMatchObject(failure('invalid_input', 'no files'));
  await addPart([], store, { draft, part: 'none', allowEmpty: true });
  const escaping = addPart(writeTree({ out: { link: '../x' } }), store, { draft, part: 'bad' });
  await expect(escaping).rejects.toMatchObject(failure('invalid_input', 'leaves the tree'));
  await commitDraft(store, { draft, parts: 3 });
  await expectWhole(store, { ...one, ...two });
});

test.each([
  [['0', '1', '3'], 4, 'lacks "2"$'],
  [['part-00000', 'part-00001'], 4, 'lacks "part-00002", "part-00003"$'],
  [['1', '3'], 3, 'lacks "2"$'],
  [['1', '2'], 3, 'lacks "0" or "3"$'],
  [['0'], 1_000_000_000, '"10" and 999999989 more$'],
  [['north', 'south'], 3, 'has 2 parts, not 3: "north", "south"$'],
  [['0', '1'], 1, 'has 2 parts, not 1'],
  [[], 1, 'has 0 parts, not 1$'],
])('the parts %j are not %d', async (names, parts, message) => {
  const store = core.createMemoryStore();
  const { draft } = await draftOf(store, Object.fromEntries(names.map((name) => [name, { [name]: name }])));
  await expect(commitDraft(store, { draft, parts })).rejects.toMatchObject(failure('invalid_input', draft, message));
  expect(await status(store)).toMatchObject({ channels: [], claims: [], drafts: [{ draft, parts: names }] });
});

test.each([
  ['two files', { x: '1' }],
  ['a file and a folder', { 'x/y': '1' }],
  ['a file and a link', { x: { link: 'z' }, z: '' }],
])('%s clash, and the draft can still be completed', async (_, rival) => {
  for (const [a, b] of [
    [{ x: '1' }, rival],
    [rival, { x: '1' }],
  ]) {
    const store = core.createMemoryStore();
    const { draft } = await draftOf(store, { a, b });
    await expect(commitDraft(store, { draft, parts: 2 })).rejects.toMatchObject(
      failure('invalid_input', '"a" and "b" both have "x"'),
    );
    await expect(commitDraft(store, { draft, parts: 1, omit: 'c' })).rejects.toMatchObject(
      failure('invalid_input', 'no part "c"'),
    );
    expect((await status(store)).channels).toEqual([]);
    await commitDraft(store, { draft, parts: 1, omit: ['b'] });
    expect(await commitDraft(store, { draft, parts: 1, omit: 'b' })).toMatchObject({ changed: false });
    await expect(commitDraft(store, { draft, parts: 1, omit: 'a' })).rejects.toMatchObject({ code: 'conflict' });
    await expectWhole(store, a);
  }
});

test("any text names a part, and stays inside the draft's prefix", async () => {
  const url = tempDir();
  const names = ['..', '.snapset', 'a/b', 'a%2Fb', 'é 😀\n', '-x.', 'index'];
  const { draft, parts } = await draftOf(url, Object.fromEntries(names.map((name, n) => [name, { [n]: name }])));
  expect((await status(url)).drafts[0].parts.toSorted()).toEqual(names.toSorted());
  for (const part of ['', 'é'.repeat(100), '\ud800', undefined])
    await expect(addPart(items({ a: '' }), url, { draft, part })).rejects.toMatchObject(
      failure('invalid_input', 'Invalid part'),
    );
  const { prefix } = await commitDraft(url, { draft, parts });
  expect(await prefixesOf(url)).toEqual([prefix]);
});

test('the first whole attempt at a part wins, before it and beside it', async () => {
  const store = spyStore();
  const { draft } = await beginDraft(store);
  const add = (a, to = store) => addPart(items({ a }), to, { draft, part: 'p' });
  store.before = once(
    ({ method, key }) => method === 'put' && key.endsWith('.part'),
    () => add('first', store.inner),
  );
  const otherContent = { changed: false, warnings: [expect.stringContaining('other content')] };
  expect(await add('slower')).toMatchObject(otherContent);
  expect(await add('later')).toMatchObject({ ...otherContent, uploadedBytes: 0 });
  expect(await add('first')).toMatchObject({ changed: false, warnings: [] });
  await commitDraft(store, { draft, parts: 1 });
  await expectWhole(store, { a: 'first' });
});

test('a part whose reply was lost knows that it won, and one on a store with no conditions is added', async () => {
  const store = spyStore();
  const { draft } = await beginDraft(store);
  const refuse = (code) => () => Promise.reject(new core.SnapsetError(code, 'no', { hint: '' }));
  store.after = once(({ method, key }) => method === 'put' && key.endsWith('.part'), refuse('unreachable'));
  expect(await addPart(items({ a: '1' }), store, { draft, part: 'a' })).toMatchObject({ changed: true });
  store.before = ({ options }) => options.condition && refuse('unsupported')();
  expect(await addPart(items({ b: '2' }), store, { draft, part: 'b' })).toMatchObject({ changed: true });
});

test('a late part succeeds only if the version has its files, and leaves only garbage', async () => {
  const store = spyStore();
  const { draft } = await draftOf(store, { a: { a: '1' } });
  store.before = once(
    ({ method }) => method === 'put',
    () => commitDraft(store.inner, { draft, parts: 1 }),
  );
  const committed = failure('conflict', draft, 'committed already');
  await expect(addPart(items({ b: '2' }), store, { draft, part: 'b' })).rejects.toMatchObject(committed);
  await expect(addPart(items({ a: '2' }), store, { draft, part: 'a' })).rejects.toMatchObject(committed);
  expect(await addPart(items({ a: '1' }), store, { draft, part: 'a' })).toMatchObject({ changed: false });
  expect((await gc(store)).deletedPrefixes).toHaveLength(1);
  await expectWhole(store, { a: '1' });
});

test('a repeated commit moves nothing, even after a rollback', async () => {
  const store = core.createMemoryStore();
  const first = await publish(items({ a: '0' }), store);
  const { draft } = await draftOf(store, { a: { a: '1' } });
  const options = { draft, parts: 1, expect: first.version };
  const results = await Promise.all([commitDraft(store, options), commitDraft(store, options)]);
  expect(results.map(({ changed }) => changed).sort()).toEqual([false, true]);
  const again = { version: results[0].version, changed: false, files: 1, bytes: 1 };
  expect(await commitDraft(store, options)).toMatchObject({ ...again, live: true, warnings: [] });
  await rollback(store);
  expect(await commitDraft(store, options)).toMatchObject({
    ...again,
    live: false,
    warnings: [expect.stringContaining('moved on')],
  });
  for (const other of [{ parts: 2 }, { channel: 'canary' }])
    await expect(commitDraft(store, { ...options, ...other })).rejects.toMatchObject(failure('conflict', draft));
  await expect(abortDraft(store, { draft })).rejects.toMatchObject(failure('conflict', draft));
  expect((await log(store)).map(({ action }) => action)).toEqual(['rollback', 'publish', 'publish']);
});

test.each([
  ['its first copy', ({ method }) => method === 'copy'],
  ['its swap', (call) => isCommit(call, 'doomed')],
])('an abort just before %s stops a commit', async (_, isTheMoment) => {
  const store = spyStore();
  const { draft } = await draftOf(store, { a: { a: '1' } });
  store.before = once(isTheMoment, () => abortDraft(store.inner, { draft }));
  await expect(commitDraft(store, { draft, parts: 1, message: 'doomed' })).rejects.toMatchObject(
    failure('not_found', draft, 'aborted'),
  );
  expect(await abortDraft(store, { draft })).toMatchObject({ changed: false });
  expect([await keysOf(store), (await manifestOf(store)).channels]).toEqual([[], {}]);
});

test('a draft lives for its lifetime, and is then refused and collected with its base', async () => {
  const store = core.createMemoryStore();
  const { clock, dataset } = withClock(store);
  await core.publish(dataset(), items({ a: '0' }), { keep: 1, grace: 0 });
  const { draft } = await core.beginDraft(dataset(), { lifetime: '2h' });
  await core.addPart(dataset(), items({ a: '1' }), { draft, part: 'a' });
  clock.advance(119 * 60_000);
  const { prefix } = await core.publish(dataset(), items({ a: '2' }));
  expect(await prefixesOf(store)).toHaveLength(3);
  clock.advance(60_000);
  const calls = (id) => [
    () => core.addPart(dataset(), items({ b: '1' }), { draft: id, part: 'b' }),
    () => core.commitDraft(dataset(), { draft: id, parts: 1 }),
  ];
  for (const call of calls(draft))
    await expect(call()).rejects.toMatchObject(failure('not_found', draft, 'expired at 2030-01-01T02'));
  expect((await core.status(dataset())).drafts).toEqual([]);
  expect(await core.gc(dataset())).toMatchObject({ expiredClaims: 1 });
  expect(await prefixesOf(store)).toEqual([prefix]);
  for (const id of [draft, 'nonsense'])
    for (const call of [...calls(id), () => core.abortDraft(dataset(), { draft: id })])
      await expect(call()).rejects.toMatchObject(failure('not_found', id, 'unknown here, or has expired'));
});

test("the commit takes publish's gates, channels and keys, and a refusal leaves the draft open", async () => {
  const store = core.createMemoryStore();
  const { privateKeyPath: sign, publicKeyPath: trust } = await keygen(`${tempDir()}/key`);
  await publish(items({ a: '1', b: '2', c: '3' }), store, { channel: 'canary' });
  const { draft } = await draftOf(store, { a: { a: 'new' } }, { channel: 'canary' });
  const commit = (options) => commitDraft(store, { draft, parts: 1, ...options });
  const refusals = [
    ['rejected', { maxShrink: '50%' }],
    ['rejected', { validate: async ({ candidate }) => `${await candidate.readFile('a')}` !== 'new' }],
    ['conflict', { expect: 'none' }],
    ['invalid_input', { require: '_SUCCESS' }],
    ['invalid_input', { patch: true }],
    ['invalid_input', { parts: undefined }],
  ];
  for (const [code, options] of refusals) await expect(commit(options)).rejects.toMatchObject({ code });
  expect(await commit({ dryRun: true })).toMatchObject({ dryRun: true, changes: { changed: 1, removed: 2 } });
  expect(await prefixesOf(store)).toHaveLength(2);
  const { version } = await commit({ sign, labels: { job: '7' } });
  expect(await pull(store, tempDir(), { channel: 'canary', trust })).toMatchObject({ version });

  await pin(store, { channel: 'canary', sign });
  const held = await draftOf(store, { a: { a: 'held' } });
  expect(await commit({ draft: held.draft, channel: 'canary', sign })).toMatchObject({ live: false, pinned: true });
});

test('a damaged index is named, and a store that refuses copies leaves the draft open', async () => {
  const store = spyStore();
  const { draft } = await draftOf(store, { a: { a: '1' }, b: { b: '2' } });
  const key = (await keysOf(store)).find((each) => each.endsWith('/b.part'));
  const body = Buffer.from((await store.get(key, {})).body[0]);
  body[body.length - 20] ^= 1;
  await store.put(key, body, {});
  await expect(commitDraft(store, { draft, parts: 2 })).rejects.toMatchObject(failure('integrity', '"b" is damaged'));
  const denied = new core.SnapsetError('access_denied', 'No copies', { hint: '' });
  store.before = ({ method }) => method === 'copy' && Promise.reject(denied);
  await expect(commitDraft(store, { draft, parts: 1, omit: 'b' })).rejects.toBe(denied);
  expect(await commitDraft(store.inner, { draft, parts: 1, omit: 'b' })).toMatchObject({ live: true });
});

test('with `full`, nothing of the old version is in the new prefix', async () => {
  const [store, kept] = [core.createMemoryStore(), noise(10_000)];
  await publish(items({ kept, secret: 'hunter2' }), store);
  const { prefix } = await publishParts(store, { a: { kept } }, { full: true });
  for (const key of await keysOf(store, `${prefix}/`))
    expect(Buffer.from((await store.get(key, {})).body[0]).includes('hunter2')).toBe(false);
});

test.each(['packed', 'shared'])(
  'draft after draft, the %s layout keeps dead bytes and packs bounded',
  async (layout) => {
    const store = core.createMemoryStore();
    const files = Object.fromEntries([...Array(40).keys()].map((n) => [n, noise(5000, n)]));
    for (let round = 0; round < 40; round++) {
      for (const n of [round, (round * 7) % 40]) files[n] = noise(5000, `${round} ${n}`);
      const { draft } = await beginDraft(store, { layout });
      await addPart(items(files), store, { draft, part: 'all' });
      await commitDraft(store, { draft, parts: 1, keep: 1, grace: 0 });
      expect((await status(store)).storedBytes).toBeLessThan(2.2 * 200_000);
      expect((await keysOf(store)).length).toBeLessThan(25);
    }
    await expectWhole(store, files);
  },
);

test('the commands print the id alone, list the parts, and exit by the kind of failure', async () => {
  const url = `${tempDir()}/store`;
  const { stdout } = await cli(['draft', 'begin', url, '--quiet']);
  expect(stdout).toMatch(/^[0-9a-f]{16}\n$/);
  const draft = stdout.trim();
  const env = { SNAPSET_DRAFT: draft };
  expect(await cli(['draft', 'add', writeTree({ a: '1' }), url, '--part', 'one\u001b'], { env })).toMatchObject({
    code: 0,
  });
  expect((await cli(['status', url])).stdout).toMatch(new RegExp(`${draft} +latest .* 1: one\\\\u001b`));
  const refusals = await Promise.all([
    cli(['draft', 'commit', url, '--parts', '2'], { env }),
    cli(['draft', 'commit', url], { env }),
    cli(['draft', 'commit', url, '--parts', '1', '--patch'], { env }),
    cli(['draft', 'commit', url, '--parts', '1', '--validate', 'false'], { env }),
    cli(['draft', 'abort', url, '--draft', 'ffff']),
  ]);
  expect(refusals.map(({ code }) => code)).toEqual([2, 2, 2, 1, 5]);
  expect(refusals[1].stderr).toContain('--parts');
  expect(refusals[2].stderr).toContain('snapset draft commit --help');
  expect(await json('draft', 'commit', url, '--draft', draft, '--parts', '1', '--label', 'a=b')).toMatchObject({
    live: true,
    files: 1,
  });
});

describe('receipts', () => {
  const receiptOf = async (store, draft, part, files) => (await addPart(items(files), store, { draft, part })).receipt;

  test.each(LAYOUTS)('a commit in the %s layout refuses other attempts, and the remedy works', async (layout) => {
    const store = core.createMemoryStore();
    const { draft, added } = await draftOf(store, { 0: { a: 'old' }, 1: { b: 'old' }, 2: { c: 'same' } }, { layout });
    const receipts = [
      await receiptOf(store, draft, '0', { a: 'new' }),
      await receiptOf(store, draft, '1', { b: 'new' }),
      await receiptOf(store, draft, '2', { c: 'same' }),
    ];
    expect(receipts[2]).toBe(added[2].receipt);
    await expect(commitDraft(store, { draft, receipts })).rejects.toMatchObject({
      ...failure('conflict', 'other content', 'the parts "0", "1"$'),
      hint: expect.stringContaining('--omit'),
    });
    expect((await status(store)).channels).toEqual([]);

    receipts[0] = await receiptOf(store, draft, '0 again', { a: 'new' });
    receipts[1] = await receiptOf(store, draft, '1 again', { b: 'new' });
    expect(await commitDraft(store, { draft, receipts, omit: ['0', '1'] })).toMatchObject({ warnings: [] });
    await expectWhole(store, { a: 'new', b: 'new', c: 'same' });
  });

  test('they must name each part of this draft once', async () => {
    const store = core.createMemoryStore();
    const { draft, added } = await draftOf(store, { a: { a: '1' }, b: { b: '2' } });
    const [a, b] = added.map(({ receipt }) => receipt);
    const foreign = (await draftOf(store, { b: { b: '2' } })).added[0].receipt;
    const refusals = [
      [{ receipts: [a] }, 'No receipt was given for the part "b"'],
      [{ receipts: [a, foreign] }, 'a draft other than .* the part "b"'],
      [{ receipts: [a, b, await receiptOf(store, draft, 'b', { b: '3' })] }, 'different content .* the part "b"'],
      [{ receipts: [a, b], omit: 'b' }, 'Both a receipt and --omit .* the part "b"'],
      [{ receipts: [a, b, b.replace(/b$/, 'c')] }, 'lacks the part "c"'],
      [{ receipts: [a, b], parts: 3 }, 'has 2 parts, not 3'],
      [{ receipts: [a, 'Receipt'] }, '"Receipt" is not a receipt'],
      [{ receipts: [a, undefined] }, 'a receipt is text'],
      [{ receipts: [], parts: 2 }, 'no receipt was given'],
    ];
    for (const [options, message] of refusals)
      await expect(commitDraft(store, { draft, ...options })).rejects.toMatchObject(failure('invalid_input', message));
    expect(await commitDraft(store, { draft, receipts: [b, a, a], parts: 2 })).toMatchObject({ files: 2 });
  });

  test.each(['receipts', 'count'])('after a commit by %s, only the same attempts are a repeat', async (first) => {
    const store = core.createMemoryStore();
    const { draft, added } = await draftOf(store, { a: { a: '1' }, b: { b: '2' } });
    const [a, b] = added.map(({ receipt }) => receipt);
    const other = await receiptOf(store, draft, 'b', { b: '3' });
    const choice = first === 'count' ? { parts: 2 } : { receipts: [a, b] };
    const { version, warnings } = await commitDraft(store, { draft, ...choice });
    expect(warnings).toEqual(first === 'count' ? [expect.stringContaining('can mix two runs')] : []);
    expect(await commitDraft(store, { draft, receipts: [b, a] })).toMatchObject({ version, changed: false });
    for (const receipts of [[a, other], [a]])
      await expect(commitDraft(store, { draft, receipts })).rejects.toMatchObject(failure('conflict', 'already'));
  });

  test('the commands print them, and take them from flags, a file and stdin', async () => {
    const url = tempDir();
    const { draft } = await beginDraft(url);
    const add = (name, part, ...flags) =>
      cli(['draft', 'add', writeTree({ [name]: '1' }), url, '--draft', draft, `--part=${part}`, ...flags]);
    const quiet = (await add('a', '-é $(x)\n', '-q')).stdout;
    expect(quiet).toMatch(/^\w[\w:%.-]+\n$/);
    const [, receipt] = /^Added the part b .*\nReceipt: (.*)\n$/.exec((await add('b', 'b')).stdout);
    const commit = ['draft', 'commit', url, '--draft', draft];
    const file = `${writeTree({ receipts: `\r\n${quiet}`.repeat(10_000) })}/receipts`;
    expect(await json(...commit, '--receipt', receipt, '--receipts-file', file)).toMatchObject({ files: 2 });

    const piped = startCli([...commit, '--receipts-file', '-']);
    piped.child.stdin.end(quiet + receipt);
    expect(await piped.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('Unchanged') });
    expect(await cli([...commit, '--receipts-file', `${file}.absent`])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Cannot read the receipts'),
    });
  });
});

describe.each(['packed', 'shared'])('a purge beside a draft, in the %s layout', (layout) => {
  const data = noise(600_000, 'data');
  const secret = noise(2000, 'secret');
  const today = { data, today: 'x' };
  const refusal = { ...failure('conflict', 'purge', 'the part "a"$'), hint: expect.stringContaining('--omit') };
  const purge = (store, options) => publish(items({ data }), store, { full: true, keep: 1, grace: 0, ...options });

  async function withSecret() {
    const store = spyStore();
    await publish(items({ data, secret }), store, { layout });
    return store;
  }

  async function expectSecretGone(store) {
    await gc(store, { keep: 1, grace: 0 });
    const holders = [];
    for (const key of await keysOf(store))
      if (Buffer.concat((await store.inner.get(key, {})).body).includes(secret)) holders.push(key);
    expect(holders).toEqual([]);
    await expectWhole(store, today);
  }

  test('a part that is added after it uploads everything', async () => {
    const store = await withSecret();
    const { draft } = await beginDraft(store);
    await purge(store);
    const { uploadedBytes } = await addPart(items(today), store, { draft, part: 'a' });
    expect(uploadedBytes).toBeGreaterThan(data.length);
    await commitDraft(store, { draft, parts: 1 });
    await expectSecretGone(store);
  });

  test.each(['before', 'during'])('an earlier part is refused if the purge lands %s the commit', async (moment) => {
    const store = await withSecret();
    const { draft } = await draftOf(store, { a: today });
    if (moment === 'before') await purge(store);
    else
      store.before = once(
        (call) => isCommit(call, 'late'),
        () => purge(store.inner),
      );
    await expect(commitDraft(store, { draft, parts: 1, message: 'late' })).rejects.toMatchObject(refusal);
    await addPart(items(today), store, { draft, part: 'again' });
    await commitDraft(store, { draft, parts: 1, omit: 'a' });
    await expectSecretGone(store);
  });

  test('a named base from before the purge serves a later draft only while it is retained', async () => {
    const store = await withSecret();
    await purge(store, { channel: 'clean' });
    const { draft, added } = await draftOf(store, { a: today }, { base: 'latest' });
    expect(added[0].uploadedBytes).toBeLessThan(data.length);
    expect(await commitDraft(store, { draft, parts: 1, dryRun: true })).toMatchObject({ changed: true });
    await promote(store, 'clean', { to: 'latest' });
    await gc(store);
    await expect(commitDraft(store, { draft, parts: 1 })).rejects.toMatchObject(refusal);
  });

  test('a draft that begins after it reuses its version, even once that is retired', async () => {
    const store = await withSecret();
    await purge(store);
    const { draft, added } = await draftOf(store, { a: today });
    expect(added[0].uploadedBytes).toBeLessThan(data.length);
    await publish(items({ other: '!' }), store);
    await commitDraft(store, { draft, parts: 1 });
    await expectSecretGone(store);
  });
});
