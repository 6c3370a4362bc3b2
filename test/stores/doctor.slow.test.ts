import * as core from '@snapset/core';
import { doctor, publish, status } from '@snapset/snapset';
import { cli } from '../support/cli';
import { COMBINATIONS, freshUrl, keysOf } from '../support/datasets';
import { spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const notOk = ({ findings }) => findings.filter(({ result }) => result !== 'ok');

test.each(COMBINATIONS)(
  '$name passes a thorough trial, which leaves the dataset as it was',
  async ({ url: fresh, manifest }) => {
    const url = fresh();
    await publish(items({ n: '1' }), url, { manifest });
    const [keys, { channels, versions }] = [await keysOf(url, ''), await status(url)];
    const result = await doctor(url, { thorough: true });
    expect(notOk(result)).toEqual([]);
    expect(result.findings.map(({ check }) => check)).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^the manifest .*rac/),
        'publish',
        'pull',
        'update',
        'collection',
        'clean-up',
      ]),
    );
    expect(await keysOf(url, '')).toEqual(keys);
    expect(await status(url)).toMatchObject({ channels, versions });
  },
);

test('the printed result names what ran it, and holds no secret', async () => {
  const url = freshUrl.azure();
  const { code, stdout } = await cli(['doctor', '--thorough', url]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/snapset \d+\.\d+\.\d+.*Node/)]);
  expect(stdout).not.toContain(/AccountKey=([^;]+)/.exec(process.env.AZURE_STORAGE_CONNECTION_STRING)[1]);
  expect(await keysOf(url, '')).toEqual([]);
});

test('a store whose conditions are checked, but not atomically, passes the quick run and fails the thorough one', async () => {
  const inner = core.createMemoryStore();
  const put = async (key, body, { condition, ...options }) => {
    const { etag } = await inner.get(key, {});
    if (condition && etag !== condition.etag) return 'conflict';
    await new Promise((resolve) => setTimeout(resolve, 5));
    return inner.put(key, body, options);
  };
  expect(await doctor({ ...inner, put })).toMatchObject({ ok: true });
  const result = await doctor({ ...inner, put }, { thorough: true });
  expect([result.ok, notOk(result)]).toEqual([
    false,
    expect.arrayContaining([expect.objectContaining({ check: expect.stringMatching(/rac/), result: 'fail' })]),
  ]);
});

test('a trial that is stopped still removes its scratch prefix', async () => {
  const [store, stop] = [spyStore(), new AbortController()];
  store.after = ({ method, key }) => method === 'put' && /doctor-.*\/packs\//.test(key) && stop.abort();
  await expect(doctor(store, { thorough: true, signal: stop.signal })).rejects.toMatchObject({ code: 'aborted' });
  expect((await store.inner.list('', {})).objects).toEqual([]);
});
