import fs from 'node:fs';
import { DirectoryStore, sha256Hex } from '@snapset/core';
import { log, publish, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { keysOf } from '../support/datasets';
import { flipByte, items, noise } from '../support/trees';

// The child uses the built store, and stops itself between its comparison and its rename onto the manifest.
const STOPS_INSIDE_THE_LOCK = `
  const fs = require('node:fs');
  const rename = fs.renameSync;
  let stopped = false;
  fs.renameSync = (from, to) => {
    if (!stopped && to.endsWith('manifest.json')) {
      stopped = true;
      fs.writeSync(1, 'inside\\n');
      process.kill(process.pid, 'SIGSTOP');
    }
    rename(from, to);
  };
  require('./dist/index.cjs').promote(process.argv[1], process.argv[2], { to: 'other', by: 'child' }).then(() => console.log('done'));`;

test.each(['SIGCONT', 'SIGKILL'])(
  'a writer paused inside the swap, then sent %s, overwrites nothing',
  async (signal) => {
    const url = tempDir();
    const { version } = await publish([{ path: 'a', content: '1' }], url, { by: 'first' });
    const child = launch(process.execPath, ['-e', STOPS_INSIDE_THE_LOCK, url, version]);
    await until(() => child.seen.stdout.includes('inside'));
    if (signal === 'SIGKILL') await child.stop(signal);
    await publish([{ path: 'a', content: '2' }], url, { by: 'second' });
    await child.stop(signal);
    expect((await log(url)).map(({ by }) => by).reverse()).toEqual(
      signal === 'SIGCONT' ? ['first', 'second', 'child'] : ['first', 'second'],
    );
  },
);

test('a damaged pack is not carried into the next version', async () => {
  const [url, model] = [tempDir(), noise(100_000)];
  await publish(items({ model }), url);
  flipByte(`${url}/${(await keysOf(url)).find((key) => key.includes('/packs/'))}`);
  await publish(items({ model, more: '1' }), url);
  expect(await verify(url)).toMatchObject({ ok: true });
});

test('each swap is dated in a later second than the one before', async () => {
  const root = tempDir();
  const store = new DirectoryStore(root);
  const seconds = new Set();
  for (const n of [0, 1, 2]) {
    await store.put('manifest.json', Buffer.from(`${n}`), {
      condition: n === 0 ? 'absent' : { etag: sha256Hex(`${n - 1}`) },
    });
    seconds.add(Math.floor(fs.statSync(`${root}/manifest.json`).mtimeMs / 1000));
  }
  expect(seconds.size).toBe(3);
});
