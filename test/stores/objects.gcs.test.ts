import { gzipSync } from 'node:zlib';
import { gc, publish, pull, status, verify } from '@snapset/snapset';
import { startGcpStorageEmulator } from '../services/gcs';
import { BUCKET } from '../services/provision';
import { createAuthority, startTls } from '../services/tls';
import { stopped, tempDir } from '../support/cleanup';
import { json } from '../support/cli';
import { freshUrl, keysOf, open, rawStore } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { credentialsFile, mockServer, serviceAccount, TOKEN } from '../support/google';
import { inFrontOf, setEnv } from '../support/mocks';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const PREFIX = `versions/${'a'.repeat(64)}-${'b'.repeat(16)}`;
const LARGE = `${PREFIX}/files/large`;

test('more parts than one compose takes are joined in order, though replies are lost', async () => {
  const [url, proxy] = [freshUrl.gcs(), await inFrontOf('gcs')];
  const toLose = [/uploadType=media/, /packs.*\/compose/, /large\/compose/, /^\/batch/];
  proxy.inject = (request) => (toLose[0]?.test(request.url) && toLose.shift() ? 'drop-reply' : undefined);
  const { objects } = open(url);
  const body = noise(700);
  const upload = await objects.startUpload(LARGE, { size: body.length });
  for (let number = 70; number > 0; number--) {
    const offset = (number - 1) * 10;
    await upload.putPart({ number, offset, body: body.subarray(offset, offset + 10) }, {});
  }
  await upload.complete({});
  expect(toLose).toEqual([]);
  expect((await objects.readSmall(LARGE, {})).body).toEqual(body);
  expect(await keysOf(url)).toEqual([LARGE]);
});

test('the collector deletes the parts that a killed upload leaves', async () => {
  const url = freshUrl.gcs();
  await publish(items({ n: '1' }), url);
  const before = await keysOf(url);
  const upload = await rawStore(url).startUpload(LARGE, {});
  await upload.putPart({ number: 1, offset: 0, body: noise(10) }, {});
  expect(await gc(url)).toMatchObject({ deletedPrefixes: [PREFIX], deletedObjects: 1 });
  expect(await keysOf(url)).toEqual(before);
});

test('an object that is marked as gzip is published as it is stored', async () => {
  const [job, url, dir] = [freshUrl.gcs(), freshUrl.directory(), tempDir()];
  const stored = gzipSync(noise(9 * MIB));
  const name = encodeURIComponent(`${job.slice(`gs://${BUCKET}/`.length)}/table.csv`);
  const target = `${endpoints().gcs}/upload/storage/v1/b/${BUCKET}/o?uploadType=media&contentEncoding=gzip&name=${name}`;
  const uploaded = await fetch(target, { method: 'POST', body: stored });
  expect(await uploaded.json()).toMatchObject({ contentEncoding: 'gzip' });
  for (const source of [job, `${job}/table.csv`]) {
    await publish(source, url);
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ 'table.csv': stored })));
  }
});

test('a listing of several pages is whole, and so is its deletion', async () => {
  const [url, proxy] = [freshUrl.gcs(), await inFrontOf('gcs')];
  const { objects } = open(url);
  const keys = Array.from({ length: 130 }, (_, at) => `versions/${at} \\#?%2F+"é`).sort();
  await Promise.all(keys.map((key) => objects.put(key, Buffer.from('x'), {})));
  proxy.inject = (request) => {
    if (request.url.includes('prefix=')) request.url += '&maxResults=50';
  };
  expect(await keysOf(url)).toEqual(keys);
  expect(proxy.requests.filter((request) => request.url.includes('pageToken='))).toHaveLength(2);
  await objects.delete(keys, {});
  expect(await keysOf(url)).toEqual([]);
});

test('one command goes from S3 to Google on threads, and signs in under a private authority', async () => {
  const authority = createAuthority(tempDir());
  const tokens = await mockServer(() => TOKEN);
  const tokenFront = stopped(await startTls(tokens.url, authority));
  const storageFront = stopped(await startTls(endpoints().gcs, authority));
  setEnv({ GOOGLE_APPLICATION_CREDENTIALS: credentialsFile(serviceAccount(tokenFront.url)) });
  const [job, url, dir, model] = [freshUrl.s3(), freshUrl.gcs(), tempDir(), noise(27 * MIB)];
  const files = { a: model.subarray(0, 9 * MIB), b: model.subarray(9 * MIB, 18 * MIB), c: model.subarray(18 * MIB) };
  for (const [key, body] of Object.entries(files)) await open(job).objects.put(key, body, {});
  const flags = ['--gcs-endpoint', storageFront.url, '--ca-bundle', authority.bundle, '--threads', '2'];
  await json('publish', job, url, '--endpoint-url', endpoints().s3, ...flags);
  await json('pull', url, dir, ...flags);
  expect(tokens.requests).toHaveLength(2);
  expect(currentTree(dir)).toEqual(readTree(writeTree(files)));
  expect(await verify(url)).toMatchObject({ ok: true });
});

test('a missing bucket is named', async () => {
  await expect(status('gs://no-such-bucket/data')).rejects.toThrow('The bucket "no-such-bucket" does not exist');
});

test('gcp-storage-emulator ignores conditions, and is refused', async () => {
  setEnv({ STORAGE_EMULATOR_HOST: stopped(await startGcpStorageEmulator()).url });
  await expect(publish(items({ n: '1' }), freshUrl.gcs())).rejects.toThrow('does not honour conditional writes');
});
