import { createConsumer, publish, status } from '@snapset/snapset';
import { azureConnectionString } from '../services/emulators';
import { startNginx } from '../services/nginx';
import { stopped, tempDir } from '../support/cleanup';
import { json, launch, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { currentText, currentTree, items, MIB, noise, readTree, VARIED, writeTree } from '../support/trees';

test('rclone reads a version of the files layout from the URL that status gives', async () => {
  const [url, copy] = [freshUrl.s3(), tempDir()];
  const spec = { 'day=1/part.csv': 'a,b\n', 'ü 日本.json': '{}', empty: '', 'model.bin': noise(20 * MIB) };
  await publish(items({ ...spec, old: 'x' }), url, { layout: 'files' });
  await publish(items(spec), url);
  const remote = (await status(url)).channels[0].filesUrl.replace('s3://', ':s3:');
  const flags = ['--config', '/dev/null', '--s3-provider', 'Other', '--s3-env-auth', '--s3-endpoint', endpoints().s3];
  expect(await launch('rclone', ['copy', ...flags, remote, copy]).ended).toMatchObject({ code: 0 });
  expect(readTree(copy)).toEqual(readTree(writeTree(spec)));
});

test.each(['', 'etag off;', 'max_ranges 0;'])(
  'nginx with %j: polls get 304s, and no publish within one second is missed',
  async (directives) => {
    const [root, dir, source] = [tempDir(), tempDir(), writeTree(VARIED)];
    await publish(source, root);
    const nginx = stopped(await startNginx(root, directives));
    await json('pull', nginx.url, dir);
    expect(currentTree(dir)).toEqual(readTree(source));

    // Enough publishes to fill the log and the write ids, after which each manifest has the size of the last.
    const release = (n) => publish(items({ n: `${n}` }), root, { keep: 1, grace: 0 });
    for (let n = 100; n < 170; n++) await release(n);
    const consumer = stopped(createConsumer({ url: nginx.url, dir, interval: '1h' }));
    await consumer.start();
    for (let n = 170; n < 190; n++) {
      await release(n);
      await consumer.refresh();
      expect(currentText(dir, 'n')).toBe(`${n}`);
    }
    await until(async () => (await consumer.refresh()) && nginx.requests().at(-1) === '304 /manifest.json');
  },
);

test('the bootstrap makes what its variables point at, and can run twice', async () => {
  const { s3, dynamodb, azure } = endpoints();
  const script = `for n in 1 2; do eval "$("$0" localstack/bootstrap.mjs "$1" "$2" "$3")"; done
    "$0" dist/cli.cjs publish "$4" s3://snapset/a --manifest dynamodb://snapset && "$0" dist/cli.cjs publish "$4" az://snapset/a`;
  const env = { AWS_ENDPOINT_URL_S3: '', AWS_ENDPOINT_URL_DYNAMODB: '', AZURE_STORAGE_CONNECTION_STRING: '' };
  const args = ['-ec', script, process.execPath, s3, dynamodb, azureConnectionString(azure), writeTree({ a: '1' })];
  expect(await launch('sh', args, { env }).ended).toMatchObject({ code: 0, stderr: '' });
});
