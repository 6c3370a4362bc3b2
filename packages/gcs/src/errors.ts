import {
  isTransientStatus,
  parseJson,
  proxyLoginError,
  quote,
  reasonOf,
  retryAfterOf,
  SnapsetError,
  throttledError,
} from '@snapset/core';
import { errorSchema } from './answers';

/** An answer that is not a success. */
export interface Refusal {
  status: number;
  /** Google's name for the cause, such as `conditionNotMet`. A download's refusal is plain text, and has none. */
  reason: string;
  message: string;
  retryAfterMs?: number;
}

export function refusalOf(status: number, text: string, headers: Record<string, string> = {}): Refusal {
  const error = parseJson(errorSchema, text)?.error;
  return {
    status,
    reason: error?.errors[0]?.reason ?? '',
    message: (error?.message ?? text).trim(),
    retryAfterMs: retryAfterOf((name) => headers[name]),
  };
}

/** Refusals by a rule of the bucket or its project. Google answers some of them with 412, as it does a race. */
const RULES: [said: RegExp, hint: string][] = [
  [/requester.pays|userProjectMissing/i, 'Name the project that pays, with --billing-project.'],
  [
    /serviceusage\.services\.use|userProjectInvalid/i,
    'Check --billing-project, or the quota project of the credentials. It needs roles/serviceusage.serviceUsageConsumer.',
  ],
  [
    /retentionPolicyNotMet|objectUnderActiveHold/i,
    'A dataset cannot live under a retention policy or a hold: its manifest must be replaced.',
  ],
  [/vpcServiceControls|orgPolicy/i, "Ask the organization's administrators which policy forbids this request."],
  [/accountDisabled|billing account/i, "Enable billing for the bucket's project."],
  [/Cloud KMS/i, "Check that the bucket's key is enabled, and that the Cloud Storage service agent may use it."],
  [/scope\(s\)|authentication scopes/i, 'Give the VM or the node pool the cloud-platform access scope.'],
];

function ruleHintOf({ status, reason, message }: Refusal): string | undefined {
  if (![400, 403, 412].includes(status)) return undefined;
  return RULES.find(([pattern]) => pattern.test(`${reason} ${message}`))?.[1];
}

export function isConflict(refusal: Refusal): boolean {
  return refusal.status === 412 && ruleHintOf(refusal) === undefined;
}

export function missingBucketError(bucket: string): SnapsetError {
  return new SnapsetError('not_found', `The bucket ${quote(bucket)} does not exist`, {
    hint: 'Check its name and the endpoint, or create it.',
  });
}

export function translate(refusal: Refusal, url: string, isAnonymous: boolean): SnapsetError {
  const { status, retryAfterMs } = refusal;
  if (status === 407) return proxyLoginError(url);
  const said = `HTTP ${status}${refusal.message && `: ${reasonOf(refusal.message)}`}`;
  const ruleHint = ruleHintOf(refusal);
  if (ruleHint || status === 401 || status === 403) {
    const hint = ruleHint ?? deniedHint(status, isAnonymous);
    return new SnapsetError('access_denied', `Access to ${url} was denied (${said})`, { hint });
  }
  const message = `${url} answered ${said}`;
  if (status === 429) {
    const hint = 'Google allows one write a second to an object. Try again later, or with fewer writers at once.';
    return throttledError(message, hint, retryAfterMs);
  }
  if (status === 501)
    return new SnapsetError('unsupported', message, { hint: 'Run `snapset doctor` to see what this store can do.' });
  // A 410 says that a rewrite's token has expired, and the next attempt starts without one.
  const transient = isTransientStatus(status) || status === 410;
  const hint = transient ? 'Try again later.' : 'Check the URL and the endpoint.';
  return new SnapsetError('unreachable', message, { hint, transient, retryAfterMs });
}

function deniedHint(status: number, isAnonymous: boolean): string {
  if (isAnonymous) return 'No credentials were sent. To send them, drop --no-sign-request and STORAGE_EMULATOR_HOST.';
  if (status === 401)
    return "Renew the key, or run `gcloud auth application-default login`. Check this machine's clock.";
  return 'Grant roles/storage.objectViewer on the bucket to read, or roles/storage.objectUser to write.';
}
