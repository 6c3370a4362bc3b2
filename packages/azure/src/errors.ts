import { isTransientStatus, messageOf, quote, SnapsetError, unreachable } from '@snapset/core';
import { z } from 'zod';

const sdkErrorSchema = z.object({
  name: z.string().catch(''),
  statusCode: z.number().optional(),
  code: z.string().optional().catch(undefined),
  details: z.object({ errorCode: z.string().optional() }).optional().catch(undefined),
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

export function translate(cause: unknown, url: string, container: string): SnapsetError {
  if (cause instanceof SnapsetError) return cause;
  const { status, code } = failureOf(cause);
  if (code === 'ContainerNotFound') {
    return new SnapsetError('not_found', `The container ${quote(container)} does not exist`, {
      hint: 'Check its name, or create it.',
      cause,
    });
  }
  if (status === 401 || status === 403 || /Credential|Authentication/.test(code)) {
    return new SnapsetError('access_denied', `Access to ${url} was denied (${code})`, {
      hint: 'Check the connection string, or sign in with the role Storage Blob Data Reader (Contributor to write).',
      cause,
    });
  }
  if (status === undefined || status < 300)
    return unreachable(url, cause, "Check the network, and the account's name or endpoint.");
  const message = `${url} answered ${status} ${code}: ${messageOf(cause).split('\n')[0]}`;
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
  });
}
