import { createConsumer, listDatasets, publish, status } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { COMBINATIONS } from '../support/datasets';
import { items } from '../support/trees';

test.each(COMBINATIONS)('list gives URLs that work, and live workers: $name', async ({ url, manifest }) => {
  const root = url();
  const names = ['100% é+#?', 'team/a', 'team/a/inner'];
  for (const name of names) await publish(items({ n: name }), `${root}/${name}`, { manifest, owner: name });
  await stopped(createConsumer({ url: `${root}/team/a`, dir: tempDir(), report: 'w' })).start();
  await until(async () => (await listDatasets(root)).datasets[1].workers.current === 1);
  const { datasets } = await listDatasets(`${root}/`);
  expect(datasets.map(({ name }) => name)).toEqual(names);
  for (const dataset of datasets) expect((await status(dataset.url)).owner).toBe(dataset.name);
  await expect(status(root)).rejects.toMatchObject({ hint: expect.stringContaining('`snapset list`') });
});
