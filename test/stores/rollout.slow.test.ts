import { createConsumer, keygen, publish, rollout, status } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { freshUrl, IN_DYNAMODB, IS_GCS_RUN } from '../support/datasets';
import { textOf } from '../support/fleet';
import { currentText, items } from '../support/trees';

test.each(
  IS_GCS_RUN
    ? [
        ['gcs', 'delta', undefined],
        ['gcs', 'files', IN_DYNAMODB],
      ]
    : [
        ['s3', 'shared', IN_DYNAMODB],
        ['s3', 'files', undefined],
        ['azure', 'packed', undefined],
      ],
)(
  'on %s, in the %s layout, with its manifest in %s, a signed rollout fails and then succeeds',
  async (store, layout, manifest) => {
    const url = freshUrl[store]();
    const { privateKeyPath: sign, publicKeyPath: trust } = await keygen(`${tempDir()}/key`);
    const release = (n, channel) => publish(items({ n }), url, { sign, layout, manifest, channel, keep: 1, grace: 0 });
    await release('stable', 'latest');
    const dirs = [tempDir(), tempDir()];
    const refusals = new Set();
    for (const [n, dir] of dirs.entries()) {
      const load = (snapshot) => {
        if (textOf(snapshot) === 'bad' && refusals.add(n)) throw new Error('it is bad');
      };
      await stopped(createConsumer({ url, dir, trust, load, report: `pod/${n} é`, interval: '200ms' })).start();
    }
    const isWell = async () => (await status(url)).workers.filter(({ state }) => state === 'current').length === 2;
    await until(isWell);
    await release('bad', 'next');
    await expect(rollout(url, 'next', { sign, bake: 0 })).rejects.toThrow('it is bad');
    await until(isWell);
    await release('good', 'next');
    expect(await rollout(url, 'next', { sign, bake: 0, waves: [1, '100%'] })).toMatchObject({ workers: 2 });
    expect([refusals.size, ...dirs.map((dir) => currentText(dir, 'n'))]).toEqual([1, 'good', 'good']);
  },
);
