import { publish, pull, SnapsetError, status, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { COMBINATIONS, freshUrl, IS_GCS_RUN, keysOf, open, prefixesOf } from '../support/datasets';
import { inFrontOf } from '../support/mocks';
import { currentTree, items, MIB, noise, readTree, VARIED, writeTree } from '../support/trees';

test.each(COMBINATIONS)(
  '$name: the files layout is ordinary objects, copied when unchanged and fetched by chunk',
  async ({ url: fresh, manifest }) => {
    const [url, dir] = [fresh(), tempDir()];
    const first = await publish(writeTree(VARIED), url, { manifest, layout: 'files', keep: 1, grace: 0 });
    await pull(url, dir);
    expect(await open(url).objects.readSmall(`${first.prefix}/files/config.json`, {})).toMatchObject({
      body: Buffer.from(VARIED['config.json']),
      stamp: { version: first.version },
    });

    const source = writeTree({
      ...VARIED,
      'data/random.bin': Buffer.concat([Buffer.from('new'), VARIED['data/random.bin']]),
    });
    const second = await publish(source, url, { deltas: false });
    expect(second).toMatchObject({ layout: 'files', uploadedObjects: 2, copiedObjects: first.files - 1 });
    expect((await pull(url, dir)).fetchedBytes).toBeLessThanOrEqual(MIB);
    expect(currentTree(dir)).toEqual(readTree(source));
    expect(await verify(url)).toMatchObject({ ok: true });
    expect(await prefixesOf(url)).toEqual([second.prefix]);
    expect((await cli(['status', url])).stdout).toContain(`${(await status(url)).url}/${second.prefix}/files/`);
  },
);

describe.each(IS_GCS_RUN ? ['gcs'] : ['s3', 'azure'])('%s', (service) => {
  test('objects are served with their content type and cache headers, copies too', async () => {
    const [url, proxy, served] = [freshUrl[service](), await inFrontOf(service), {}];
    await publish(items({ 'a.json': '{}', n: '1' }), url, { layout: 'files' });
    await publish(items({ 'a.json': '{}', 'a.txt': '{}', 'b.csv': 'x' }), url);
    const note = (name) => ({
      rewriteReply({ headers }, body) {
        served[name] = [headers['content-type'], headers['cache-control']];
        return body;
      },
    });
    proxy.inject = (request) => note(decodeURIComponent(request.url).split('?')[0].split('/').at(-1));
    await verify(url);
    const immutable = 'max-age=31536000, immutable, no-transform';
    expect(served).toEqual({
      'manifest.json': ['application/json', 'no-cache, no-transform'],
      index: ['application/octet-stream', immutable],
      'a.json': ['application/json', immutable],
      'a.txt': ['text/plain', immutable],
      'b.csv': ['text/csv', immutable],
    });
  });

  test('a failed upload in parts is aborted', async () => {
    const [url, proxy] = [freshUrl[service](), await inFrontOf(service)];
    let parts = 0;
    proxy.inject = (request) =>
      /partNumber=|comp=block&|uploadType=media/.test(request.url) && ++parts === 2 ? { reply: 403 } : undefined;
    await expect(publish(items({ big: noise(20 * MIB) }), url, { layout: 'files' })).rejects.toBeInstanceOf(
      SnapsetError,
    );
    const aborts = proxy.requests.filter(
      ({ method, url: path }) => (method === 'DELETE' && path.includes('big')) || path.startsWith('/batch/'),
    );
    // LocalStack may fail the first with a 500, though it does end the upload.
    // On Google the parts go in a batch, as does the test of conditions before them.
    const answers = { s3: ['204', '500 204', '500 404'], azure: ['202'], gcs: ['200 200'] }[service];
    expect(answers).toContain(aborts.map(({ status }) => status).join(' '));
    expect(await keysOf(url)).toEqual([]);
  });

  test('a name that the store cannot hold is refused before any upload, and packs hold it', async () => {
    const url = freshUrl[service]();
    const names = [
      'new\nline',
      `${'d'.repeat(200)}/`.repeat(5).concat('f'),
      ...(service === 'azure' ? ['back\\slash', 'dot.'] : []),
    ];
    for (const name of names) {
      await expect(publish(items({ a: '1', [name]: '2' }), url, { layout: 'files' })).rejects.toMatchObject({
        code: 'invalid_input',
        hint: expect.stringContaining('--layout packed'),
      });
    }
    expect(await keysOf(url, '')).toEqual([]);
    expect(await publish(items({ [names[0]]: '2' }), url)).toMatchObject({ changed: true });
  });

  test("a job's output is published straight from the bucket, once it is finished", async () => {
    const [job, url, dir] = [freshUrl[service](), freshUrl.directory(), tempDir()];
    const output = { 'day=1/part 0+.bin': noise(9 * MIB), 'day=2/empty': '' };
    const write = (key, content) => open(job).objects.put(key, Buffer.from(content), {});
    for (const [key, content] of Object.entries(output)) await write(key, content);
    await open(`${job}-beside`).objects.put('other', Buffer.from('x'), {});
    const args = ['publish', `${job}/`, url, '--require', '_SUCCESS', '--exclude', '_SUCCESS'];
    expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('no "_SUCCESS"') });
    await write('_SUCCESS', '');
    await json(...args);
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree(output)));
    await expect(publish(job, `${job}/dataset`)).rejects.toMatchObject({
      message: expect.stringContaining('inside the source'),
    });
  });

  test.each([
    ['replaced', 'a'],
    ['added', 'b'],
  ])('an object that is %s meanwhile stops the publish', async (_name, key) => {
    const [job, url, proxy] = [freshUrl[service](), freshUrl[service](), await inFrontOf(service)];
    const { objects } = open(job);
    await objects.put('a', Buffer.from('before'), {});
    let reads = 0;
    proxy.inject = async ({ method, url: path }) => {
      if (method === 'GET' && /(\/|%2F)a(\?|$)/.test(path) && ++reads === 2)
        await objects.put(key, Buffer.from('after!'), {});
    };
    await expect(publish(job, url)).rejects.toMatchObject({
      code: 'source_changed',
      message: expect.stringContaining(`"${key}"`),
    });
    expect(await status(url)).toMatchObject({ channels: [], claims: [] });
  });
});
