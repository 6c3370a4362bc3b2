import {
  connectionError,
  foreignAnswerError,
  isTransientStatus,
  messageOf,
  proxyLoginError,
  reasonOf,
  retryAfterOf,
  SnapsetError,
} from '@snapset/core';
import * as z from 'zod';
import { FOREIGN_ANSWER } from './answers';

const sdkErrorSchema = z.object({
  name: z.string().catch(''),
  $metadata: z.object({ httpStatusCode: z.number().optional() }).optional().catch(undefined),
  $response: z
    .object({ headers: z.record(z.string(), z.string()) })
    .optional()
    .catch(undefined),
  /** S3 names the right region in the body of AuthorizationHeaderMalformed. */
  Region: z.string().optional().catch(undefined),
});

export interface Failure {
  name: string;
  /** Absent if no answer came. */
  status: number | undefined;
  /** The service's own words, if it had any. */
  reason: string;
  /** Where the service says that the bucket is. */
  region: string | undefined;
  headers: Record<string, string>;
}

/** Callers need the status as well as the name, because the SDK names any reply with no body `Unknown`. */
export function failureOf(error: unknown): Failure {
  const parsed = sdkErrorSchema.safeParse(error).data;
  const headers = parsed?.$response?.headers ?? {};
  const message = messageOf(error);
  return {
    name: parsed?.name ?? '',
    status: parsed?.$metadata?.httpStatusCode,
    reason: /^Unknown(Error)?$/.test(message) ? '' : message,
    region: headers['x-amz-bucket-region'] ?? parsed?.Region,
    headers,
  };
}

const EXPIRED = /^(ExpiredToken|TokenRefreshRequired|RequestExpired)/;
const WRONG_KEYS = /^(UnrecognizedClient|InvalidSignature|InvalidToken|InvalidAccessKeyId|SignatureDoesNotMatch)/;
const DENIED = /^(AccessDenied|MissingAuthenticationToken|IncompleteSignature|KMS\.(?!Throttl))/;
const PASSING =
  /Throttl|SlowDown|ThroughputExceeded|LimitExceeded|RequestTimeout|InternalError|IncompleteBody|BadDigest|SHA256Mismatch|OperationAborted|TransactionConflict/;

export function credentialsAreBad({ name }: Failure): boolean {
  return EXPIRED.test(name) || WRONG_KEYS.test(name);
}

export function foundNoCredentials({ name, reason }: Failure): boolean {
  return name === 'CredentialsProviderError' && /from any providers/.test(reason);
}

export function isDenial(failure: Failure): boolean {
  return failure.status === 401 || failure.status === 403 || DENIED.test(failure.name) || credentialsAreBad(failure);
}

/** `needed` names the permission to ask for if access is denied. */
export function translate(cause: unknown, url: string, needed: string): SnapsetError {
  if (cause instanceof SnapsetError) return cause;
  const failure = failureOf(cause);
  const { name, status, headers } = failure;
  const reason = reasonOf(failure.reason);
  if (name === 'CredentialsProviderError' || name === 'TokenProviderError') return noCredentials(url, failure, cause);
  if (name === FOREIGN_ANSWER) return foreignAnswerError(url, reason);
  if (status === 407) return proxyLoginError(url);
  const said = [...new Set([name, reason])].filter((part) => part !== '' && part !== 'Unknown').join(': ');
  if (isDenial(failure)) {
    const transient = EXPIRED.test(name) || name === 'RequestTimeTooSkewed';
    const hint = denialHint(failure, needed);
    return new SnapsetError('access_denied', `Access to ${url} was denied (${said || `HTTP ${status}`})`, {
      hint,
      cause,
      transient,
    });
  }
  if (status === undefined || status < 300)
    return connectionError(url, cause, 'AWS_CA_BUNDLE', 'Check the network, and the endpoint if one is set.');
  const message = `${url} answered ${status} ${said}`.trim();
  if (status === 501 || name === 'NotImplemented')
    return new SnapsetError('unsupported', message, {
      hint: 'Run `snapset doctor` to see what this store can do.',
      cause,
    });
  const transient = isTransientStatus(status) || PASSING.test(name);
  const hint = transient ? 'Try again later.' : 'Check the URL, the region, and the endpoint if one is set.';
  return new SnapsetError('unreachable', message, {
    hint,
    cause,
    transient,
    retryAfterMs: retryAfterOf((header) => headers[header]),
  });
}

function noCredentials(url: string, failure: Failure, cause: unknown): SnapsetError {
  const reason = reasonOf(failure.reason);
  if (foundNoCredentials(failure)) {
    return new SnapsetError('access_denied', `No AWS credentials were found for ${url}`, {
      hint: 'Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or run with a role. For a public bucket, pass --no-sign-request.',
      cause,
    });
  }
  return new SnapsetError('access_denied', `The AWS credentials for ${url} could not be had: ${reason}`, {
    hint: /\bSSO\b/i.test(reason)
      ? 'Run `aws sso login` for the profile.'
      : 'Check the profile, or whatever supplies them.',
    cause,
  });
}

function denialHint({ name, reason }: Failure, needed: string): string {
  if (name === 'RequestTimeTooSkewed') return "Set this machine's clock.";
  if (EXPIRED.test(name)) return "Renew the AWS credentials, and check this machine's clock.";
  if (WRONG_KEYS.test(name)) return 'Check the AWS credentials, and that they are for this endpoint.';
  if (name === 'InvalidObjectState')
    return 'The object is archived. Restore it, and keep lifecycle rules off the dataset.';
  if (/\bkms[:.]/i.test(`${name} ${reason}`))
    return 'Check that the KMS key is enabled, and allows kms:Decrypt and, for a write, kms:GenerateDataKey.';
  const rules = needed.includes('s3:PutObject')
    ? ' If the bucket requires encryption headers, pass --sse; `snapset doctor` tells.'
    : '';
  return `Check the AWS credentials, and that they allow ${needed}.${rules}`;
}
