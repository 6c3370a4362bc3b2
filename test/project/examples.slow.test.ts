import { publish, pull } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { items, readTree, writeTree } from '../support/trees';

const node = (...args) => launch(process.execPath, args);
const produce = (url, rate) => node('examples/producer.mjs', url, `${rate}`).ended;

test('the producer publishes, notices no change, and is stopped by its validator', async () => {
  const url = tempDir();
  expect(await produce(url, 2)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^published [0-9a-f]{64}\n$/) });
  expect(await produce(url, 2)).toMatchObject({ code: 0, stdout: 'nothing changed\n' });
  expect(await produce(url, -2)).toMatchObject({ code: 1, stderr: expect.stringContaining('not positive') });
});

test('the HTTP worker swaps its table under load with no failed or mixed request', async () => {
  const url = tempDir();
  await produce(url, 1);
  const worker = node('examples/http-worker.mjs', url, tempDir(), '0');
  const address = await until(() => worker.seen.stdout.trim());
  const rates = new Set();
  const client = async () => {
    for (let requests = 0; !rates.has(5) && requests < 200_000; requests++) {
      const response = await fetch(`${address}/7`);
      const { price, rate } = await response.json();
      if (response.status !== 200 || price !== 7 * rate)
        throw new Error(`${response.status}: ${price} at rate ${rate}`);
      rates.add(rate);
    }
  };
  const publisher = async () => {
    for (const rate of [2, 3, 4, 5]) await produce(url, rate).then(() => until(() => rates.has(rate)));
  };
  await Promise.all([publisher(), ...Array.from({ length: 8 }, client)]);
  expect([...rates].sort()).toEqual([1, 2, 3, 4, 5]);
  expect(await worker.stop()).toMatchObject({ code: 0, stderr: '' });
});

test('the HTTP worker gives up a version that exhausts its memory in load', async () => {
  const url = tempDir();
  const dir = tempDir();
  await produce(url, 2);
  await pull(url, dir);
  await publish(items({ 'prices.csv': 'a,b\n'.repeat(5_000_000) }), url);
  const words = [process.execPath, '--max-old-space-size=64', 'examples/http-worker.mjs', url, dir, '0'];
  const start = () => launch('sh', ['-c', 'ulimit -c 0; exec "$@"', 'sh', ...words]);
  for (let deaths = 0; deaths < 3; deaths++) expect((await start().ended).stderr).toContain('out of memory');
  const worker = start();
  const address = await until(() => worker.seen.stdout.trim());
  expect(await (await fetch(`${address}/7`)).json()).toMatchObject({ price: 14 });
});

test('the shell worker needs only the link', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  for (const rate of [2, 3]) {
    await produce(url, rate);
    await pull(url, dir);
    expect((await launch('sh', ['examples/symlink-worker.sh', dir, '7']).ended).stdout).toBe(
      `{"rate":${rate},"rows":10000}\n${7 * rate}\n`,
    );
  }
});

test("the demo runs on its own example and on the user's folder, which it leaves alone", async () => {
  const own = writeTree({ 'my file': 'mine' });
  const before = readTree(own);
  for (const args of [[], [own]]) {
    const { code, stdout } = await node('scripts/demo.mjs', ...args).ended;
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(
        /\$ snapset publish.*Switched to.*Switched to.*Removed.*Collected 1 prefix.*The fleet refused the bad version/s,
      ),
    ]);
  }
  expect(readTree(own)).toEqual(before);
});
