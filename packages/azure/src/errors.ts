import {
  connectionError,
  foreignAnswerError,
  isTransientStatus,
  messageOf,
  proxyLoginError,
  quote,
  reasonOf,
  retryAfterOf,
  SnapsetError,
} from '@snapset/core';
import * as z from 'zod';

const text = z.string().optional().catch(undefined);
type Headers = { get(name: string): string | undefined };

const sdkErrorSchema = z.object({
  name: z.string().catch(''),
  statusCode: z.number().optional().catch(undefined),
  code: text,
  details: z.object({ errorCode: text, authenticationErrorDetail: text }).optional().catch(undefined),
  response: z
    .object({ headers: z.custom<Headers>((value) => typeof (value as Headers | undefined)?.get === 'function') })
    .optional()
    .catch(undefined),
});

export interface Failure {
  /** Absent if no answer came. */
  status: number | undefined;
  code: string;
}

export function failureOf(error: unknown): Failure {
  const parsed = sdkErrorSchema.safeParse(error).data;
  return { status: parsed?.statusCode, code: parsed?.details?.errorCode ?? parsed?.code ?? parsed?.name ?? '' };
}

/** Refusals by a rule of the container or the account. Azure answers most of them with 409 or 412, as it does a race. */
const RULES: [code: RegExp, hint: string][] = [
  [/Immutab/, 'A dataset cannot live under an immutability policy or a legal hold: its manifest must be replaced.'],
  [/^Lease/, 'Break the lease on that blob.'],
  [/^BlobArchived|^BlobBeingRehydrated/, 'Rehydrate the blob, and keep lifecycle rules off the dataset.'],
  [/^PublicAccessNotPermitted|^NoAuthenticationInformation/, 'Give a key or a SAS, or sign in.'],
  [
    /^KeyBasedAuthenticationNotPermitted/,
    'The account takes no keys: set AZURE_STORAGE_ACCOUNT and AZURE_STORAGE_AUTH_MODE=login.',
  ],
  [/^AuthorizationFailure/, "Check the connection string, and that the account's firewall admits this network."],
  [/^KeyVault|EncryptionScope/, "Check that the account's encryption key is enabled, and that the account may use it."],
];

export function isRule({ code }: Failure): boolean {
  return RULES.some(([pattern]) => pattern.test(code));
}

export function translate(cause: unknown, url: string, container: string): SnapsetError {
  if (cause instanceof SnapsetError) return cause;
  const { status, code } = failureOf(cause);
  const parsed = sdkErrorSchema.safeParse(cause).data;
  if (code === 'ContainerNotFound')
    return new SnapsetError('not_found', `The container ${quote(container)} does not exist`, {
      hint: 'Check its name, or create it.',
      cause,
    });
  if (status === 407) return proxyLoginError(url);
  const detail = parsed?.details?.authenticationErrorDetail ?? '';
  const reason = reasonOf(`${messageOf(cause).replace(/\s*RequestId:.*/s, '')} ${detail}`);
  const said = reason ? `${code}: ${reason}` : code;
  const rule = RULES.find(([pattern]) => pattern.test(code))?.[1];
  if (rule || status === 401 || status === 403 || /Credential|Authentication/.test(code)) {
    const hint = /signed expiry|not valid in the specified time/i.test(reason)
      ? "Make a new SAS, and check this machine's clock."
      : 'Check the connection string, key or SAS, or sign in with the role Storage Blob Data Reader (Contributor to write).';
    return new SnapsetError('access_denied', `Access to ${url} was denied (${said})`, { hint: rule ?? hint, cause });
  }
  if (status !== undefined && status < 300) return foreignAnswerError(url);
  if (status === undefined)
    return connectionError(url, cause, 'REQUESTS_CA_BUNDLE', "Check the network, and the account's name or endpoint.");
  const message = `${url} answered ${status} ${said}`;
  if (status === 501)
    return new SnapsetError('unsupported', message, {
      hint: 'Run `snapset doctor` to see what this store can do.',
      cause,
    });
  const transient = isTransientStatus(status) || code === 'PendingCopyOperation';
  return new SnapsetError('unreachable', message, {
    hint: transient ? 'Try again later.' : 'Check the URL and the account.',
    cause,
    transient,
    retryAfterMs: retryAfterOf((name) => parsed?.response?.headers.get(name)),
  });
}
