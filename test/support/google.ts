import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { tempDir } from './cleanup';
import { serve } from './mocks';

/** A refusal as the JSON API writes it. */
export function googleRefusal(reply, reason, message = reason, headers = {}) {
  const body = JSON.stringify({ error: { code: reply, message, errors: [{ reason, message }] } });
  return { reply, headers: { 'content-type': 'application/json', ...headers }, body };
}

export const tooManyWrites = (headers = {}) =>
  googleRefusal(429, 'rateLimitExceeded', 'The object exceeded the rate limit for object mutation operations', headers);

/** The name of the object that a request uploads, if it does. */
export const uploadedName = ({ url }) =>
  url.startsWith('/upload/') ? new URLSearchParams(url.split('?')[1]).get('name') : undefined;

/**
 * Makes a fault proxy do what Google does and fake-gcs-server does not: answer 304, allow one write a second to a name,
 * and leave the metadata out of a download. Returns the counts of the first two.
 */
export function likeGoogle(proxy) {
  const counts = { notModified: 0, throttled: 0 };
  const writtenAt = new Map();
  proxy.inject = (request) => {
    const name = uploadedName(request);
    if (name && performance.now() - (writtenAt.get(name) ?? -Infinity) < 1000) {
      counts.throttled++;
      return tooManyWrites();
    }
    const known = new URLSearchParams(request.url.split('?')[1]).get('ifGenerationNotMatch');
    return {
      rewriteReply(reply, body) {
        if (name && reply.statusCode === 200) writtenAt.set(name, performance.now());
        for (const header of Object.keys(reply.headers))
          if (header.startsWith('x-goog-meta-')) delete reply.headers[header];
        if (known !== reply.headers['x-goog-generation']) return body;
        counts.notModified++;
        reply.statusCode = 304;
        return Buffer.alloc(0);
      },
    };
  };
  return counts;
}

/** A server that records each request, and answers with `{ reply, headers, body }`, or with an object as JSON. */
export async function mockServer(answer) {
  const requests = [];
  const url = await serve(async (incoming, response) => {
    const { method, url: target, headers } = incoming;
    const request = { method, url: target, headers, body: String(Buffer.concat(await incoming.toArray())) };
    requests.push(request);
    const given = await answer(request);
    const { reply, ...rest } =
      'reply' in given
        ? given
        : { reply: 200, headers: { 'content-type': 'application/json' }, body: JSON.stringify(given) };
    response.writeHead(reply, rest.headers).end(rest.body);
  });
  return { url, requests };
}

export const TOKEN = { access_token: 'the-token', token_type: 'Bearer', expires_in: 3600 };

export function serviceAccount(tokenUri) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  return { type: 'service_account', client_email: 'job@example.com', private_key: pem, token_uri: tokenUri };
}

export function authorizedUser(tokenUri) {
  const secrets = { client_secret: 'client-secret', refresh_token: 'refresh-secret' };
  return { type: 'authorized_user', client_id: 'id', ...secrets, token_uri: tokenUri };
}

export function credentialsFile(content, name = 'key.json') {
  const path = `${tempDir()}/${name}`;
  fs.writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

/** Has a command sign in with a service account, and read an empty bucket. Returns the token that the bucket saw. */
export async function tokenSentBy(run) {
  const tokens = await mockServer(() => TOKEN);
  const storage = await mockServer(() => ({ reply: 404, body: 'No such object: bucket/manifest.json' }));
  const env = { GOOGLE_APPLICATION_CREDENTIALS: credentialsFile(serviceAccount(tokens.url)) };
  const { stderr } = await run(['status', 'gs://bucket', '--gcs-endpoint', storage.url], env);
  return storage.requests[0]?.headers.authorization ?? stderr;
}
