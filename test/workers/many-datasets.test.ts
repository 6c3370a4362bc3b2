import fs from 'node:fs';
import { keygen, publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { startCli, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { inFrontOf } from '../support/mocks';
import { currentText, items, MIB, noise, writeTree } from '../support/trees';

async function startHost(config, root = tempDir()) {
  const path = `${tempDir()}/snapset.json`;
  const save = (next) => fs.writeFileSync(path, JSON.stringify({ root, listen: 0, ...next }));
  save(config);
  const host = startCli(['watch', '--config', path, '--json']);
  const { url } = await until(() => host.events('listening')[0]);
  const outcomes = () => [...host.events('reload'), ...host.events('error').filter(({ dataset }) => !dataset)];
  return {
    ...host,
    root,
    get: (route, options) => fetch(url + route, options),
    switches: (name) => host.events('switch').filter(({ dataset }) => dataset === name).length,
    async reload(next) {
      const before = outcomes().length;
      save(next);
      host.child.kill('SIGHUP');
      await until(() => outcomes().length > before);
    },
  };
}

async function published(text, options = {}) {
  const url = tempDir();
  await publish(items({ n: text }), url, options);
  return url;
}

test('one port answers for all the datasets, or for one', async () => {
  const [late, log] = [tempDir(), `${tempDir()}/log`];
  const exec = `echo "$SNAPSET_DATASET $(cat "$SNAPSET_PATH/n")" >> ${log}`;
  const host = await startHost({
    defaults: { exec },
    datasets: { a: { url: await published('1') }, b: { url: late } },
  });
  const codes = (...routes) => Promise.all(routes.map(async (route) => (await host.get(route)).status));
  await until(() => fs.existsSync(log));
  expect(await codes('/readyz', '/readyz?dataset=a', '/readyz?dataset=b', '/readyz?dataset=c')).toEqual([
    503, 200, 503, 404,
  ]);
  expect((await (await host.get('/metrics')).text()).match(/^.*snapset_ready.*$/gm).slice(1)).toEqual([
    '# TYPE snapset_ready gauge',
    'snapset_ready{dataset="a",channel="latest"} 1',
    'snapset_ready{dataset="b",channel="latest"} 0',
  ]);
  await publish(items({ n: '2' }), late);
  expect((await host.get('/refresh?dataset=b', { method: 'POST' })).status).toBe(202);
  await until(() => fs.readFileSync(log, 'utf8') === 'a 1\nb 2\n');
  expect(await (await host.get('/readyz')).json()).toMatchObject({
    datasets: { a: { state: 'ready' }, b: { state: 'ready' } },
  });
  expect(await host.stop()).toMatchObject({ code: 0, stderr: '' });
});

test('a reload adds, changes and removes datasets, and a bad file changes nothing', async () => {
  const [kept, changed, removed, added] = await Promise.all(
    ['1', '2', '3', '4'].map(async (n) => ({ url: await published(n) })),
  );
  await publish(items({ n: 'canary' }), changed.url, { channel: 'canary' });
  const host = await startHost({ datasets: { kept, changed, removed } });
  await until(() => host.events('switch').length === 3);

  await host.reload({ datasets: { added, kept: { ...kept, chanel: 'x' } } });
  expect(host.events('error')[0].error.hint).toBe('The nearest is "channel". Nothing was reloaded.');
  expect(Object.keys((await (await host.get('/readyz')).json()).datasets)).toEqual(['kept', 'changed', 'removed']);

  await host.reload({ datasets: { kept, changed: { ...changed, channel: 'canary' }, added } });
  expect(host.events('reload')).toMatchObject([{ added: ['added'], changed: ['changed'], removed: ['removed'] }]);
  await until(() => host.switches('added') && currentText(`${host.root}/changed`, 'n') === 'canary');
  expect([host.switches('kept'), currentText(`${host.root}/removed`, 'n')]).toEqual([1, '3']);
  expect((await host.get('/readyz?dataset=removed')).status).toBe(404);
  expect(host.events('error')).toHaveLength(1);
});

test('a dataset stays ready while a reload restarts it, unless it is to follow something else', async () => {
  const url = await published('1');
  const host = await startHost({ datasets: { a: { url } } });
  await until(() => host.switches('a'));
  await host.reload({ datasets: { a: { url, check: 'sleep 600' } } });
  expect((await host.get('/readyz')).status).toBe(200);
  await host.reload({ datasets: { a: { url, check: 'sleep 600', include: 'n' } } });
  expect((await host.get('/readyz')).status).toBe(503);
  expect(await host.stop()).toMatchObject({ code: 0 });
});

test('a reload takes up a new key under the old name', async () => {
  const keys = tempDir();
  await Promise.all([keygen(`${keys}/old`), keygen(`${keys}/new`)]);
  const config = { datasets: { a: { url: await published('1', { sign: `${keys}/new` }), trust: `${keys}/old.pub` } } };
  const host = await startHost(config);
  expect((await until(() => host.events('error')[0])).error.code).toBe('signature');
  fs.copyFileSync(`${keys}/new.pub`, `${keys}/old.pub`);
  await host.reload(config);
  await until(() => host.switches('a'));
});

test('a download that hangs, a folder that cannot be used and a check that never ends hold up no other dataset', async () => {
  const [hung, quick, proxy] = [freshUrl.s3(), freshUrl.s3(), await inFrontOf('s3')];
  await publish(items({ model: noise(17 * MIB) }), hung);
  proxy.inject = ({ url }) => (url.includes('/packs/') && url.includes(hung.split('/')[3]) ? 'no-answer' : undefined);
  const datasets = {
    hung: { url: hung, 'stall-timeout': '10m' },
    unusable: { url: await published('1') },
    checking: { url: await published('1'), check: 'sleep 600' },
    quick: { url: quick, interval: '100ms' },
  };
  proxy.takeCounts();
  const host = await startHost({ concurrency: 2, datasets }, writeTree({ 'unusable/current': 'not a link' }));
  await until(() => proxy.requests.filter(({ url }) => url.includes('/packs/')).length === 2);
  await publish(items({ n: '1' }), quick);
  await until(() => host.switches('quick'));
  expect(host.events('error')).toMatchObject([{ dataset: 'unusable', error: { code: 'invalid_input' } }]);
  fs.rmSync(`${host.root}/unusable/current`);
  await host.get('/refresh?dataset=unusable', { method: 'POST' });
  await until(() => host.switches('unusable'));
  expect(await host.stop()).toMatchObject({ code: 0 });
});
