import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join, resolve } from 'node:path';
import { freePort, LOOPBACK, startProcess } from './process';

const modules = resolve('test/node_modules');

export const AZURE_ACCOUNT = { name: 'snapset', key: Buffer.from('not a secret').toString('base64') };

export function azureConnectionString(url) {
  const { name, key } = AZURE_ACCOUNT;
  return `DefaultEndpointsProtocol=http;AccountName=${name};AccountKey=${key};BlobEndpoint=${url}/${name};`;
}

async function startScript(node, script, flags = []) {
  const port = await freePort();
  return startProcess(node, [...flags, '-e', script(port)], { port });
}

/** fauxqs needs Node 22, and its own starter would listen on every interface. */
export function startFauxqs() {
  const script = (port) =>
    `import(${JSON.stringify(`${modules}/fauxqs/dist/app.js`)}).then(({ buildApp }) => buildApp({ logger: false }).listen({ host: '${LOOPBACK}', port: ${port} }))`;
  const node24 = execFileSync(process.execPath, ['scripts/node24.mjs'], { encoding: 'utf8' }).trim();
  return startScript(`${node24}/node`, script);
}

export function startDynalite() {
  return startScript(
    process.execPath,
    (port) => `require(${JSON.stringify(`${modules}/dynalite`)})({ createTableMs: 0 }).listen(${port}, '${LOOPBACK}')`,
  );
}

export async function startAzurite() {
  const port = await freePort();
  const flags = [
    '--blobHost',
    LOOPBACK,
    '--blobPort',
    `${port}`,
    '--inMemoryPersistence',
    '--silent',
    '--skipApiVersionCheck',
    '--disableTelemetry',
  ];
  const env = { AZURITE_ACCOUNTS: `${AZURE_ACCOUNT.name}:${AZURE_ACCOUNT.key}` };
  return startProcess(process.execPath, [`${modules}/azurite/dist/src/blob/main.js`, ...flags], { port, env });
}

/** A real specimen of a store that ignores conditions. Its list cursors use a cipher that OpenSSL 3 has retired. */
export async function startS3rver() {
  const directory = fs.mkdtempSync(join(os.tmpdir(), 'snapset-s3rver-'));
  const script = (port) =>
    `new (require(${JSON.stringify(`${modules}/s3rver`)}))(${JSON.stringify({ address: LOOPBACK, port, directory, silent: true, configureBuckets: [{ name: 'unsafe' }] })}).run()`;
  const server = await startScript(process.execPath, script, ['--openssl-legacy-provider']);
  return {
    url: server.url,
    stop: () => server.stop().then(() => fs.rmSync(directory, { recursive: true, force: true })),
  };
}
