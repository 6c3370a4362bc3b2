// Google's library would send these requests to HTTPS_PROXY, which cannot reach the machine's own link.
import { httpUrlOf, type Network, parseJson, readStart, SnapsetError, unreachable } from '@snapset/core';
import * as z from 'zod';

const TOKEN_PATH = '/computeMetadata/v1/instance/service-accounts/default/token';
const MAX_ANSWER_BYTES = 64 * 1024;
/** Outside Google Cloud the address is often silent, and the user is waiting to be told that there are no credentials. */
const DETECTION_MS = 3000;

const tokenSchema = z.object({ access_token: z.string().min(1), expires_in: z.number() });

export interface Token {
  access_token: string;
  expiry_date: number;
}

/** Asks for a token of the machine's service account. `isOnGoogle` is what the firmware and the environment say. */
export async function tokenFromMetadataServer(network: Network, isOnGoogle: boolean): Promise<Token> {
  const detection = process.env.METADATA_SERVER_DETECTION?.trim().toLowerCase();
  if (detection === 'none' || (detection === 'bios-only' && !isOnGoogle)) throw noCredentialsError();
  const namedHost = process.env.GCE_METADATA_IP || process.env.GCE_METADATA_HOST;
  const isExpected = isOnGoogle || detection === 'assume-present' || Boolean(namedHost);
  const host = namedHost || '169.254.169.254';
  const origin = httpUrlOf(host)?.origin ?? `http://${host}`;

  const ask = async (): Promise<{ status: number; text: string } | undefined> => {
    const request = { origin, path: TOKEN_PATH, method: 'GET', headers: { 'metadata-flavor': 'Google' } };
    const signal = isExpected ? undefined : AbortSignal.timeout(DETECTION_MS);
    const { statusCode, headers, body } = await network.send(request, { signal, bypassProxy: true });
    const text = String(await readStart(body, MAX_ANSWER_BYTES));
    // Other clouds have a service of their own at this address.
    return headers['metadata-flavor'] === 'Google' ? { status: statusCode, text } : undefined;
  };
  const answer = await ask().catch((error) => {
    if (isExpected) throw metadataServerError(error);
  });
  if (!answer || answer.status === 404 || answer.status === 403) throw noCredentialsError();
  const token = parseJson(tokenSchema, answer.text);
  if (!token) throw metadataServerError(`it answered HTTP ${answer.status}, with no token`);
  return { access_token: token.access_token, expiry_date: Date.now() + token.expires_in * 1000 };
}

function metadataServerError(cause: unknown): SnapsetError {
  return unreachable("Google's metadata server", cause, 'Try again, or set GOOGLE_APPLICATION_CREDENTIALS.');
}

function noCredentialsError(): SnapsetError {
  return new SnapsetError('access_denied', 'No Google credentials were found', {
    hint: 'Run `gcloud auth application-default login`, set GOOGLE_APPLICATION_CREDENTIALS, or run with a service account attached. For a public bucket, pass --no-sign-request.',
  });
}
