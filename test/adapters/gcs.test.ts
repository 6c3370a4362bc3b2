// The adapter's requests and errors, against answers as Google documents them. `npm run test:gcs` has a real server.
import { gzipSync } from 'node:zlib';
import { doctor } from '@snapset/snapset';
import { open, rawStore } from '../support/datasets';
import { googleRefusal, mockServer, tooManyWrites } from '../support/google';
import { setEnv } from '../support/mocks';

const URL_OF_DATASET = 'gs://bucket/my data';
const GENERATION = '9007199254740993';
const EMPTY = { kind: 'storage#objects' };
const object = (fields = {}) => ({ name: 'my data/a', generation: GENERATION, size: '2', ...fields });
const media = (body, headers = {}) => ({ reply: 200, headers: { 'x-goog-generation': GENERATION, ...headers }, body });

async function storeThatAnswers(answer, options = {}) {
  const { url, requests } = await mockServer(answer);
  setEnv({ STORAGE_EMULATOR_HOST: url });
  return { store: rawStore(URL_OF_DATASET, options), requests };
}

function batchAnswer(statuses) {
  const parts = statuses.map(
    (status) => `--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 ${status} X\r\n\r\n\r\n`,
  );
  return { reply: 200, headers: { 'content-type': 'multipart/mixed; boundary=b' }, body: `${parts.join('')}--b--` };
}

test.each([
  ['no scheme', (url) => new URL(url).host],
  ["the API's path", (url) => `${url}/storage/v1/`],
])('STORAGE_EMULATOR_HOST may have %s, and gets no credentials', async (_name, written) => {
  const { url, requests } = await mockServer(() => EMPTY);
  setEnv({ STORAGE_EMULATOR_HOST: written(url) });
  await rawStore(URL_OF_DATASET, { billingProject: 'payer' }).list('', {});
  expect(requests[0].url).toMatch(/^\/storage\/v1\/b\/bucket\/o\?prefix=my%20data%2F&.*userProject=payer$/);
  expect(requests[0].headers).not.toHaveProperty('authorization');
});

test('a swap is a multipart upload whose generation is never rounded', async () => {
  const { store, requests } = await storeThatAnswers(() => object());
  const options = { condition: { etag: GENERATION }, stamp: { sha256: 'hash' } };
  expect(await store.put('a&b', Buffer.from('hi'), options)).toEqual({ etag: GENERATION });
  expect(requests[0].url).toBe(
    `/upload/storage/v1/b/bucket/o?uploadType=multipart&name=my%20data%2Fa%26b&ifGenerationMatch=${GENERATION}`,
  );
  expect(requests[0].body).toMatch(/"metadata":\{"snapsetsha256":"hash"\}.*\r\n\r\nhi\r\n--/s);
});

test('a 412 is a conflict, unless a policy gave it', async () => {
  const reasons = ['conditionNotMet', 'orgPolicyConstraintFailed'];
  const { store } = await storeThatAnswers(() => googleRefusal(412, reasons.shift()));
  const create = () => store.put('a', Buffer.from('hi'), { condition: 'absent' });
  expect(await create()).toBe('conflict');
  await expect(create()).rejects.toMatchObject({ code: 'access_denied' });
});

test('a stamp that does not come with the bytes is read from the same generation', async () => {
  const { store, requests } = await storeThatAnswers(({ url }) =>
    url.includes('alt=media') ? media('hi') : object({ metadata: { snapsetsha256: 'hash' } }),
  );
  expect(await store.get('a', {})).toMatchObject({ etag: GENERATION, stamp: { sha256: 'hash' } });
  expect(requests[1].url).toBe(`/storage/v1/b/bucket/o/my%20data%2Fa?generation=${GENERATION}`);
  await store.get('a', { expectedBytes: 2 });
  expect(requests).toHaveLength(3);
});

test('what a proxy compresses is inflated, and what it inflates is refused', async () => {
  await storeThatAnswers(({ url }) =>
    url.includes('plain')
      ? media(gzipSync('hi'), { 'content-encoding': 'gzip', 'x-goog-stored-content-encoding': 'identity' })
      : media('hi', { 'x-goog-stored-content-encoding': 'gzip' }),
  );
  const read = (key) => open(URL_OF_DATASET).objects.read(key, 0, Buffer.alloc(2), { size: 2 });
  expect(String(await read('plain'))).toBe('hi');
  await expect(read('packed')).rejects.toMatchObject({ hint: expect.stringContaining('Accept-Encoding') });
});

test('a copy goes on with its token, and a listing with its own', async () => {
  const answers = [
    { done: false, rewriteToken: 'a+b' },
    { done: true },
    { ...EMPTY, items: [object()], nextPageToken: 'c=' },
    { ...EMPTY, prefixes: ['my data/b/'] },
  ];
  const { store, requests } = await storeThatAnswers(() => answers.shift());
  expect(await store.copy('a', 'b', { size: 2 })).toBe('copied');
  expect(requests[1].url).toMatch(/%2Fa\/rewriteTo\/b\/bucket\/o\/my%20data%2Fb\?rewriteToken=a%2Bb$/);
  const listed = await open(URL_OF_DATASET).objects.list('', { shallow: true });
  expect(listed).toMatchObject([{ key: 'a', size: 2, etag: GENERATION }, { key: 'b/' }]);
  expect(requests[3].url).toContain('pageToken=c%3D');
});

test('deletes go in batches of 100, and each call in a batch counts', async () => {
  const callsIn = ({ body }) => body.match(/^DELETE /gm);
  let status = 404;
  const { store, requests } = await storeThatAnswers((request) =>
    batchAnswer(callsIn(request).map((_, at) => (at === 1 ? status : 204))),
  );
  const keys = Array.from({ length: 230 }, (_, at) => `key ${at}`);
  await store.delete(keys, {});
  expect(requests.map((request) => callsIn(request).length)).toEqual([100, 100, 30]);
  status = 403;
  await expect(store.delete(keys, {})).rejects.toMatchObject({ code: 'access_denied' });
  status = 503;
  await expect(store.delete(keys, {})).rejects.toMatchObject({ transient: true });
});

test.each([
  ['a missing bucket', { reply: 404, body: 'The specified bucket does not exist.' }, { code: 'not_found' }],
  [
    'a denial',
    googleRefusal(403, 'forbidden', 'job does not have storage.objects.get access'),
    { code: 'access_denied', message: expect.stringContaining('storage.objects.get') },
  ],
  [
    'Requester Pays',
    { reply: 400, body: 'Bucket is a requester pays bucket but no user project provided.' },
    { code: 'access_denied', hint: expect.stringContaining('--billing-project') },
  ],
  ['throttling', tooManyWrites({ 'retry-after': '7' }), { code: 'unreachable', transient: true, retryAfterMs: 7000 }],
])('%s is explained, after one request', async (_name, refusal, expected) => {
  const { store, requests } = await storeThatAnswers(() => refusal);
  await expect(store.get('a', {})).rejects.toMatchObject(expected);
  expect(requests).toHaveLength(1);
});

test("a firewall's page is no success", async () => {
  const { store } = await storeThatAnswers(() => ({ reply: 200, body: '<html>Blocked</html>' }));
  const calls = [
    () => store.get('a', {}),
    () => store.put('a', Buffer.from('hi'), {}),
    () => store.copy('a', 'b', { size: 2 }),
    () => store.list('', {}),
    () => store.delete(['a'], {}),
  ];
  for (const call of calls) await expect(call()).rejects.toThrow('claims success');
});

test.each([
  ['on', { name: 'bucket', softDeletePolicy: { retentionDurationSeconds: '604800' } }, 'warn', /7 more days/],
  ['off', { name: 'bucket', softDeletePolicy: { retentionDurationSeconds: '0' } }, 'ok', /off/],
  ['unknown', googleRefusal(403, 'forbidden'), 'warn', /cannot be read/],
])('doctor says when soft delete is %s', async (_name, settings, result, detail) => {
  await storeThatAnswers(({ url }) => (url === '/storage/v1/b/bucket' ? settings : googleRefusal(403, 'forbidden')));
  const { findings } = await doctor(URL_OF_DATASET);
  expect(findings.find(({ check }) => check === 'soft delete')).toMatchObject({
    result,
    detail: expect.stringMatching(detail),
  });
});
