// A firewall or a captive portal answers with a success of its own, though nothing has reached the store.
import { randomUUID } from 'node:crypto';
import { DynamoManifestStore, openDynamoClient } from '@snapset/aws';
import { publish, status } from '@snapset/snapset';
import { TABLE } from '../services/provision';
import { freshUrl, network, rawStore } from '../support/datasets';
import { inFrontOf, serve } from '../support/mocks';
import { items } from '../support/trees';

const PAGE = '<html><body>The requested URL was rejected.</body></html>';
const ANSWERS = Object.entries({
  'a page': { reply: 200, body: PAGE, headers: { 'content-type': 'text/html' } },
  'a page with an ETag': { reply: 200, body: PAGE, headers: { etag: '"page"' } },
  'a page with status 201': { reply: 201, body: PAGE, headers: { etag: '"page"' } },
  'nothing at all': { reply: 200 },
  "a web server's empty page": { reply: 200, headers: { etag: '"5f3a-0"', 'content-type': 'text/html' } },
  'some JSON': { reply: 200, body: '{"blocked":true}', headers: { 'content-type': 'application/json' } },
});
const BODY = Buffer.from('text');
const REFUSED = { code: 'unreachable' };

describe.each(['s3', 'azure'])('%s', (service) => {
  test.each(ANSWERS)('%s is no write, copy or listing', async (_name, answer) => {
    const proxy = await inFrontOf(service);
    const store = rawStore(freshUrl[service]());
    await store.put('a', BODY, {});
    const upload = await store.startUpload('parts', {});
    await upload.putPart({ number: 1, offset: 0, body: BODY }, {});
    proxy.inject = () => answer;
    await expect(store.put('b', BODY, {})).rejects.toMatchObject(REFUSED);
    await expect(store.put('b', BODY, { condition: 'absent' })).rejects.toMatchObject(REFUSED);
    await expect(store.copy('a', 'b', { size: 4 })).rejects.toMatchObject(REFUSED);
    await expect(upload.putPart({ number: 2, offset: 4, body: BODY }, {})).rejects.toMatchObject(REFUSED);
    await expect(upload.complete({})).rejects.toMatchObject(REFUSED);
    await expect(store.list('', {})).rejects.toMatchObject(REFUSED);
    await expect(store.delete(['a'], {})).rejects.toMatchObject(REFUSED);
  });

  test('a publish whose commit gets a page fails, and the channel stays', async () => {
    const proxy = await inFrontOf(service);
    const url = freshUrl[service]();
    const { version } = await publish(items({ n: '1' }), url);
    const isFilled = () => proxy.requests.some((request) => request.method === 'PUT' && /\/index/.test(request.url));
    proxy.takeCounts();
    proxy.inject = ({ method, url: path }) =>
      method === 'PUT' && path.includes('manifest.json') && isFilled() ? ANSWERS[0][1] : undefined;
    await expect(publish(items({ n: '2' }), url, { attempts: 2 })).rejects.toThrow('not one that the store gives');
    expect((await status(url)).channels[0].version).toBe(version);
  });
});

test.each(ANSWERS)('for DynamoDB, %s is no swap and no missing manifest', async (_name, answer) => {
  const proxy = await inFrontOf('dynamodb');
  const store = new DynamoManifestStore(openDynamoClient(await network()), TABLE, randomUUID());
  proxy.inject = () => answer;
  await expect(store.swap(undefined, '{}', {})).rejects.toMatchObject(REFUSED);
  await expect(store.read(undefined, {})).rejects.toMatchObject(REFUSED);
});

test.each(['s3', 'az'])('an error from %s whose body never ends is cut off', async (scheme) => {
  const endpoint = await serve((_request, response) => {
    const flood = () => response.write(Buffer.alloc(65_536, 'x'), (error) => error || flood());
    response.writeHead(503);
    flood();
  });
  const options = { attempts: 1, endpointUrl: endpoint, blobEndpoint: `${endpoint}/account`, sasToken: 'sig=x' };
  await expect(status(`${scheme}://bucket/set`, options)).rejects.toThrow('503');
});

test('a switch of protocols is a failed request', async () => {
  const url = await serve(({ socket }) =>
    socket.write('HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n'),
  );
  await expect(status(url, { attempts: 1 })).rejects.toThrow('closed with no answer');
});
