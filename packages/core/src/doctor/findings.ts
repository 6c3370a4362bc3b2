import { type ErrorCode, hasCode, SnapsetError, systemCode, toSnapsetError } from '../errors';
import { reasonOf } from '../http/failures';

export interface Finding {
  check: string;
  /** `warn`: snapset works, with less speed or fewer checks. `skip`: an earlier result rules the check out. */
  result: 'ok' | 'warn' | 'fail' | 'skip';
  detail: string;
  remedy?: string;
  code?: ErrorCode;
}

export type CheckResult = Omit<Finding, 'check'>;

export const ok = (detail: string): CheckResult => ({ result: 'ok', detail });
export const warn = (detail: string, remedy: string): CheckResult => ({ result: 'warn', detail, remedy });

/** The findings of one run of `doctor`. They are meant to be pasted into a bug report, so they hold no secrets. */
export class Checks {
  readonly findings: Finding[] = [];

  /** Returns whether it did not fail. */
  async run(name: string, check: () => Promise<CheckResult>): Promise<boolean> {
    const verdict = await check().catch((thrown): CheckResult => {
      if (hasCode(thrown, 'aborted')) throw thrown;
      const { message, hint, code } =
        systemCode(thrown) === 'ERR_ASSERTION' ? nonconforming(thrown) : toSnapsetError(thrown);
      return { result: 'fail', detail: reasonOf(message), remedy: hint, code };
    });
    this.findings.push({ check: name, ...verdict });
    return verdict.result !== 'fail';
  }

  skip(name: string, why: string): void {
    if (!this.findings.some(({ check }) => check === name))
      this.findings.push({ check: name, result: 'skip', detail: why });
  }
}

function nonconforming({ message }: Error): SnapsetError {
  return new SnapsetError('unsupported', message, {
    hint: 'Report this, with the whole of this output and the name of the server.',
  });
}
