import type { ErrorCode } from '@snapset/snapset';

const EXIT_CODES: Record<ErrorCode, number> = {
  internal: 1,
  disk: 1,
  rejected: 1,
  timeout: 1,
  not_ready: 1,
  aborted: 1,
  invalid_input: 2,
  source_changed: 2,
  unsupported: 2,
  conflict: 3,
  integrity: 4,
  signature: 4,
  not_found: 5,
  unreachable: 6,
  access_denied: 6,
  outcome_unknown: 7,
};

export function exitCodeOf(code: ErrorCode): number {
  return EXIT_CODES[code];
}
