import http from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { hasCode, invalidInput, quote } from '@snapset/core';

/** Above snapset's own concurrency, so that no request waits for a socket. */
const MAX_SOCKETS = 128;
const QUIET = 'AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED';

export interface ClientBasics {
  maxAttempts: number;
  /** Reaches the SDK's credential chain, which otherwise reads ~/.aws once for the life of the process. */
  ignoreCache: boolean;
  requestHandler: { httpAgent: http.Agent; httpsAgent: https.Agent };
}

/** An SDK client: the caller's, or one that snapset made and so may replace and close. */
export class Connection<Client> {
  private client: Client | undefined;
  private readonly agents = {
    httpAgent: new http.Agent({ keepAlive: true, maxSockets: MAX_SOCKETS }),
    httpsAgent: new https.Agent({ keepAlive: true, maxSockets: MAX_SOCKETS }),
  };

  constructor(private readonly create: (basics: ClientBasics) => Client | Promise<Client>) {}

  /** Runs one request. `translate` turns whatever the SDK throws into a result or a SnapsetError. */
  async call<T>(request: (client: Client) => Promise<T>, translate: (error: unknown) => T): Promise<T> {
    try {
      // snapset retries by itself, and has to know about every attempt at a swap.
      this.client ??= await this.create({ maxAttempts: 1, ignoreCache: true, requestHandler: this.agents });
      return await request(this.client);
    } catch (error) {
      try {
        return translate(error);
      } catch (translated) {
        // A client keeps credentials that state no expiry for good. A new one looks for them again.
        if (hasCode(translated, 'access_denied')) this.client = undefined;
        throw translated;
      }
    }
  }

  close(): void {
    this.agents.httpAgent.destroy();
    this.agents.httpsAgent.destroy();
  }
}

/** The SDK warns about Node 20 as a client is made, and the library prints nothing. */
export function quietly<T>(create: () => T): T {
  const before = process.env[QUIET];
  process.env[QUIET] = 'true';
  try {
    return create();
  } finally {
    if (before === undefined) delete process.env[QUIET];
    else process.env[QUIET] = before;
  }
}

/** The SDK's own region, or us-east-1 where none is set: S3 redirects from there, and look-alikes do not care. */
export async function clientWithRegion<Client extends { config: { region: () => Promise<string> } }>(
  create: (region?: string) => Client,
): Promise<Client> {
  const client = quietly(create);
  return client.config.region().then(
    () => client,
    () => quietly(() => create('us-east-1')),
  );
}

export function endpointFromEnvironment(service: 'S3' | 'DYNAMODB'): URL | undefined {
  const name = [`AWS_ENDPOINT_URL_${service}`, 'AWS_ENDPOINT_URL'].find((candidate) => process.env[candidate]);
  if (!name) return undefined;
  const text = process.env[name] as string;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw invalidInput(`${name} is ${quote(text)}, which is not a URL`, 'Write it like http://127.0.0.1:9000.');
}

/** An address, `localhost` or a bare service name has no subdomains to put a bucket in. */
export function needsPathStyle({ hostname }: URL): boolean {
  return isIP(hostname) !== 0 || !hostname.includes('.');
}
