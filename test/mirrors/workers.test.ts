import fs from 'node:fs';
import { createConsumer, mirror, publish, pull, rollback, serveStatus, status, tag } from '@snapset/snapset';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { freshUrl, keysOf } from '../support/datasets';
import { down, never, textOf } from '../support/fleet';
import { namedStore } from '../support/mirrors';
import { filesAtStep } from '../support/series';
import { currentText, flipByte, items } from '../support/trees';

async function region() {
  const [origin, copy] = [namedStore('origin'), freshUrl.directory()];
  const release = (step) => publish(items(filesAtStep(step)), origin.inner);
  await release(1);
  await mirror(origin, copy);
  const worker = async (options = {}) => {
    const events = [];
    const settings = { url: origin, dir: tempDir(), interval: '10d', attempts: 1, load: textOf, ...options };
    const consumer = stopped(createConsumer({ ...settings, onEvent: (event) => events.push(event) }));
    await consumer.start();
    const warnings = () => events.filter(({ type }) => type === 'warning').map(({ message }) => message);
    return Object.assign(consumer, { warnings, served: () => consumer.use((text) => text) });
  };
  return { origin, copy, release, worker };
}

const bytesByRole = ({ sources }) => Object.fromEntries(sources.map(({ role, bytes }) => [role, bytes]));

describe('a fallback', () => {
  test.each([
    ['refuses connections', down],
    ['hangs', never],
  ])('serves a new worker whose own store %s, until that is back', async (_name, outage) => {
    const { origin, copy, release, worker } = await region();
    await release(2);
    origin.before = outage;
    const consumer = await worker({ fallback: copy });
    expect(await consumer.served()).toBe('1');
    expect(consumer.status().fallback).toContain(copy);
    expect(consumer.warnings()).toContainEqual(expect.stringContaining(copy));
    expect(bytesByRole(consumer.status()).origin).toBe(0);

    origin.before = () => {};
    expect((await consumer.refresh()).fallback).toBeUndefined();
    expect(await consumer.served()).toBe('2');
  });

  test('that is behind takes no worker back, and keeps none from starting again', async () => {
    const { origin, copy, release, worker } = await region();
    await release(2);
    const dir = tempDir();
    const consumer = await worker({ fallback: copy, dir });
    origin.before = down;
    await consumer.refresh();
    expect(await consumer.served()).toBe('2');
    await consumer.stop();
    expect(await (await worker({ fallback: copy, dir })).served()).toBe('2');
    expect(await pull(origin, dir, { fallback: copy, attempts: 1 })).toMatchObject({ changed: false });
    expect(currentText(dir, 'n')).toBe('2');
  });

  test('that is ahead brings releases and rollbacks during the outage', async () => {
    const { origin, copy, release, worker } = await region();
    const consumer = await worker({ fallback: copy });
    origin.before = down;
    for (const [change, served] of [
      [() => release(2), '2'],
      [() => rollback(origin.inner), '1'],
    ]) {
      await change();
      await mirror(origin.inner, copy);
      await consumer.refresh();
      expect(await consumer.served()).toBe(served);
    }
  });

  test('that is behind gives way to another that is further on', async () => {
    const { origin, copy } = await region();
    const further = freshUrl.directory();
    const { version } = await publish(items({ n: 'canary' }), origin, { channel: 'canary' });
    await mirror(origin, further);
    origin.before = down;
    expect(await pull(origin, tempDir(), { channel: 'canary', fallback: [copy, further], attempts: 1 })).toMatchObject({
      version,
    });
  });

  test('serves a tag, and the objects alone when only they are out of reach', async () => {
    const { origin, copy } = await region();
    await tag(origin, 'latest', 'v1');
    await mirror(origin, copy);
    origin.before = ({ key }) => key !== 'manifest.json' && down();
    expect(bytesByRole(await pull(origin, tempDir(), { fallback: copy, attempts: 1 })).fallback).toBeGreaterThan(1e6);
    origin.before = down;
    expect(await pull(origin, tempDir(), { fallback: copy, version: 'v1', attempts: 1 })).toMatchObject({
      changed: true,
    });
  });

  test('is not read while the store answers, and is refused if it holds another dataset', async () => {
    const { origin, copy, worker } = await region();
    await expect(pull(namedStore('empty'), tempDir(), { fallback: copy })).rejects.toMatchObject({ code: 'not_found' });
    const other = freshUrl.directory();
    for (const n of ['a', 'b']) await publish(items({ n }), other);
    const consumer = await worker({ fallback: other });
    expect(bytesByRole(consumer.status()).fallback).toBe(0);
    origin.before = down;
    expect((await consumer.refresh()).lastError.message).toContain('holds another dataset');
    expect(await consumer.served()).toBe('1');
  });
});

describe('a nearer source', () => {
  test('gives the bytes, and never decides which version runs', async () => {
    const { origin, copy, release, worker } = await region();
    origin.reset();
    const consumer = await worker({ via: copy });
    expect(origin.calls.filter(({ key }) => key !== 'manifest.json')).toEqual([]);
    await release(2);
    await consumer.refresh();
    expect(await consumer.served()).toBe('2');
    expect(consumer.warnings()).toEqual([expect.stringContaining('has to come from another source')]);
  });

  test.each([
    ['is damaged', (path) => flipByte(path, 700_000)],
    ['lacks an object', (path) => fs.rmSync(path)],
  ])('that %s is passed over, and status and metrics show it', async (_name, spoil) => {
    const { origin, copy, worker } = await region();
    for (const key of await keysOf(copy)) if (key.includes('/packs/')) spoil(`${copy}/${key}`);
    const consumer = await worker({ via: copy, report: 'pod' });
    const { sources } = consumer.status();
    expect(sources).toMatchObject([
      { role: 'origin', failures: 0 },
      { role: 'via', failures: 1 },
    ]);
    expect(sources[0].bytes).toBeGreaterThan(100_000);
    await until(async () => (await status(origin)).workers[0]?.sources?.[1].failures === 1);

    const server = await serveStatus(consumer, 0);
    afterTest(() => server.close());
    const metrics = await (await fetch(`${server.url}/metrics`)).text();
    expect(metrics).toMatch(new RegExp(`^snapset_source_bytes_total\\{.*role="origin".*\\} ${sources[0].bytes}$`, 'm'));
    expect(metrics).toMatch(/^snapset_source_failures_total\{.*role="via".*\} 1$/m);
  });
});
