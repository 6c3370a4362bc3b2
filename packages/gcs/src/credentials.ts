import {
  abortable,
  foreignAnswerError,
  isTransientStatus,
  messageOf,
  type Network,
  reasonOf,
  SnapsetError,
} from '@snapset/core';
import type { AuthClient } from 'google-auth-library';
import * as z from 'zod';
import { createAuthClient } from './auth-client';

const RENEW_AT_MOST_EVERY_MS = 30_000;
const TOKEN_SERVICE = "Google's token service";

const libraryErrorSchema = z.object({
  cause: z.unknown().optional(),
  response: z
    .object({
      status: z.number(),
      data: z
        .object({ error: z.string(), error_description: z.string().default('') })
        .optional()
        .catch(undefined),
    })
    .optional(),
});

/** One client, which keeps its token until that is about to expire. */
interface Session {
  client: Promise<AuthClient>;
  /** Requests that start together share one request for a token. */
  pending?: Promise<Record<string, string>>;
}

/** The headers that sign a request in. After a failure, the credentials are looked for anew. */
export class Credentials {
  private session: Session | undefined;
  private refusedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly network: Network) {}

  async headers(signal: AbortSignal | undefined): Promise<Record<string, string>> {
    this.session ??= { client: createAuthClient(this.network) };
    const { session } = this;
    session.pending ??= headersOf(session.client).finally(() => {
      session.pending = undefined;
    });
    try {
      return await abortable(session.pending, signal);
    } catch (error) {
      // The library waits for ever on a request for a token, so one that the caller gave up on is not waited for again.
      if (this.session === session) this.session = undefined;
      throw translateSignIn(error);
    }
  }

  /** The store has refused the token. The key file may have been replaced since it was read. */
  noteRefusal(): void {
    if (performance.now() - this.refusedAt < RENEW_AT_MOST_EVERY_MS) return;
    this.refusedAt = performance.now();
    this.session = undefined;
  }
}

async function headersOf(client: Promise<AuthClient>): Promise<Record<string, string>> {
  const headers = Object.fromEntries(await (await client).getRequestHeaders());
  // The library takes any answer with status 200 for a token.
  if (!headers.authorization || headers.authorization.endsWith(' undefined')) throw foreignAnswerError(TOKEN_SERVICE);
  return headers;
}

/** The library's error is never the cause, because it holds the request with its secrets. */
function translateSignIn(error: unknown): SnapsetError {
  if (error instanceof SnapsetError) return error;
  const { cause, response } = libraryErrorSchema.safeParse(error).data ?? {};
  if (cause instanceof SnapsetError) return cause;
  const said = reasonOf(
    response?.data ? `${response.data.error}: ${response.data.error_description}` : messageOf(error),
  );
  if (response && isTransientStatus(response.status)) {
    const message = `${TOKEN_SERVICE} answered HTTP ${response.status}: ${said}`;
    return new SnapsetError('unreachable', message, { hint: 'Try again later.' });
  }
  return new SnapsetError('access_denied', `Signing in to Google failed (${said})`, {
    hint: "Run `gcloud auth application-default login` again, or renew the file in GOOGLE_APPLICATION_CREDENTIALS. Check this machine's clock.",
  });
}
