import { once } from 'node:events';
import http from 'node:http';
import { LOOPBACK } from '../services/process';
import { startProxy } from '../services/proxy';
import { afterTest, stopped } from './cleanup';
import { endpoints, pointAt } from './endpoints';

export async function serve(handle) {
  const server = http.createServer(handle);
  await once(server.listen(0, LOOPBACK), 'listening');
  afterTest(() => server.close().closeAllConnections());
  return `http://${LOOPBACK}:${server.address().port}`;
}

/** Puts a fault-injecting proxy in front of a test server, for this test. */
export async function inFrontOf(service) {
  const proxy = stopped(await startProxy(endpoints()[service]));
  pointAt({ [service]: proxy.url });
  afterTest(() => pointAt({}));
  return proxy;
}

/** Sets variables for this test. `undefined` removes one. */
export function setEnv(values) {
  const assign = (name, value) =>
    value === undefined ? delete process.env[name] : Object.assign(process.env, { [name]: value });
  for (const [name, value] of Object.entries(values)) {
    const before = process.env[name];
    afterTest(() => assign(name, before));
    assign(name, value);
  }
}

/** A refusal as S3 and Azure write it. */
export function refusal(reply, code, message = '', { headers = {}, more = '' } = {}) {
  return {
    reply,
    headers: { 'content-type': 'application/xml', 'x-ms-error-code': code, ...headers },
    body: `<?xml version="1.0"?><Error><Code>${code}</Code><Message>${message}</Message>${more}</Error>`,
  };
}

/** The key and the region in a request's AWS signature. */
export function signerOf({ headers }) {
  const [, key, region] = /Credential=([^/]+)\/\d+\/([^/]+)\//.exec(headers.authorization ?? '') ?? [];
  return { key, region };
}

export const NO_AWS_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
