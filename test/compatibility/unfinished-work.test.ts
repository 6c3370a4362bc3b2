// What was stored in the middle of a rollout, a probation and a draft can be taken up by every later release.
import fs from 'node:fs';
import * as core from '@snapset/core';
import { createConsumer, pull, rollback, status, verify } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { withClock } from '../support/fake-runtime';
import { fixtureOf } from '../support/fixtures';
import { currentTree, readTree, writeTree } from '../support/trees';

const STABLE = '1c415b17120758027ddeb7eb0e670273a5b5b871f5ad7ea1081bd214695c2ed9';
const NEXT = '361cc22bc62273a25aeaee809b054a3413fe85d0a7bf6c3c69516d2ef6ee6001';
const DRAFTS = { committed: '1b046a304ba5c0f7', open: '7dbbe1cff6a37cec' };

const fixture = () => fixtureOf('2-under-way');

test('the rollout has the same members, and can be aborted', async () => {
  const { store } = fixture();
  const versions = [];
  for (const report of ['w1', 'w2']) {
    const worker = stopped(createConsumer({ url: store, dir: tempDir(), report }));
    await worker.start();
    versions.push(worker.status().version);
  }
  expect(versions).toEqual([STABLE, NEXT]);
  expect((await status(store)).channels[0].rollout).toMatchObject({ state: 'running', wave: 1, version: NEXT });
  expect(await rollback(store)).toMatchObject({ version: STABLE, live: true });
});

test('the version that failed its probe is not tried again', async () => {
  const { store, dir } = fixture();
  const loaded = [];
  const load = (snapshot) => loaded.push(fs.readFileSync(snapshot.path('a'), 'utf8'));
  const worker = stopped(createConsumer({ url: store, dir, channel: 'canary', load, probe: () => true }));
  await worker.start();
  expect(await worker.refresh()).toMatchObject({ version: STABLE, lastError: { code: 'rejected' } });
  expect(loaded).toEqual(['stable']);
});

test('the open draft outlasts a collection and commits, and the other commit can be repeated', async () => {
  const [{ store }, dir] = [fixture(), tempDir()];
  const { dataset } = withClock(store);
  await core.gc(dataset());
  expect((await core.status(dataset())).drafts).toMatchObject([{ draft: DRAFTS.open, parts: ['new/0', 'old'] }]);
  await core.commitDraft(dataset(), { draft: DRAFTS.open, parts: 2, channel: 'drafted' });
  await pull(store, dir, { channel: 'drafted' });
  expect(currentTree(dir)).toEqual(readTree(writeTree({ a: 'drafted', kept: 'in the base' })));
  expect(await verify(store, { version: 'drafted' })).toMatchObject({ ok: true });
  const repeated = await core.commitDraft(dataset(), { draft: DRAFTS.committed, parts: 1 });
  expect(repeated).toMatchObject({ version: NEXT, changed: false });
});
