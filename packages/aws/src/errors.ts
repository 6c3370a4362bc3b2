import { isTransientStatus, messageOf, SnapsetError, unreachable } from '@snapset/core';
import { z } from 'zod';

const sdkErrorSchema = z.object({
  name: z.string().catch(''),
  $metadata: z.object({ httpStatusCode: z.number().optional() }).optional(),
});

export interface Failure {
  name: string;
  /** Absent if no answer came. */
  status: number | undefined;
}

/** By status as well as name: a 304, or any reply with no body, is named `Unknown`. */
export function failureOf(error: unknown): Failure {
  const parsed = sdkErrorSchema.safeParse(error).data;
  return { name: parsed?.name ?? '', status: parsed?.$metadata?.httpStatusCode };
}

const EXPIRED = /^(ExpiredToken|TokenRefreshRequired|RequestTimeTooSkewed|RequestExpired)/;
const DENIED =
  /^(AccessDenied|UnrecognizedClient|InvalidSignature|InvalidToken|MissingAuthenticationToken|IncompleteSignature)/;
const PASSING =
  /Throttl|SlowDown|ThroughputExceeded|LimitExceeded|RequestTimeout|InternalError|IncompleteBody|BadDigest|SHA256Mismatch|OperationAborted|TransactionConflict/;

/** `needed` names the permission to ask for if access is denied. */
export function translate(cause: unknown, url: string, needed: string): SnapsetError {
  if (cause instanceof SnapsetError) return cause;
  const { name, status } = failureOf(cause);
  if (name === 'CredentialsProviderError' || name === 'TokenProviderError') {
    return new SnapsetError('access_denied', `No AWS credentials were found for ${url}`, {
      hint: 'Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or run with a role.',
      cause,
    });
  }
  if (EXPIRED.test(name)) {
    const hint = "Renew the AWS credentials, and check this machine's clock.";
    return new SnapsetError('access_denied', `Access to ${url} was denied (${name})`, { hint, cause, transient: true });
  }
  if (status === 401 || status === 403 || DENIED.test(name)) {
    const hint = `Check the AWS credentials, and that they allow ${needed}.`;
    return new SnapsetError('access_denied', `Access to ${url} was denied (${name})`, { hint, cause });
  }
  if (status === undefined || status < 300)
    return unreachable(url, cause, 'Check the network, and AWS_ENDPOINT_URL if it is set.');
  const message = `${url} answered ${status} ${name}: ${messageOf(cause).split('\n')[0]}`;
  if (status === 501 || name === 'NotImplemented') {
    return new SnapsetError('unsupported', message, {
      hint: 'Run `snapset doctor` to see what this store can do.',
      cause,
    });
  }
  const transient = isTransientStatus(status) || PASSING.test(name);
  const hint = transient ? 'Try again later.' : 'Check the URL, AWS_REGION, and AWS_ENDPOINT_URL if it is set.';
  return new SnapsetError('unreachable', message, { hint, cause, transient });
}
