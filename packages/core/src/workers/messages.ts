// What passes between the calling thread and the others.
import { type ErrorCode, messageOf, SnapsetError, systemCode } from '../errors';
import type { TaskName } from '../transfer/tasks';

export type Order =
  { id: number; name: TaskName; input: unknown; buffers: Uint8Array[]; lane?: number } | { closeLane: number };

export type Answer = 'ready' | { id: number; output?: unknown; failure?: Failure };

/** A message keeps none of an error's own fields. */
interface Failure {
  message: string;
  code?: string;
  hint?: string;
  stack?: string;
}

export function failureOf(error: unknown): Failure {
  const { code, hint } = error instanceof SnapsetError ? error : { code: systemCode(error), hint: undefined };
  return { message: messageOf(error), code, hint, stack: error instanceof Error ? error.stack : undefined };
}

export function errorOf({ message, code, hint, stack }: Failure): Error {
  if (hint !== undefined) return new SnapsetError(code as ErrorCode, message, { hint });
  return Object.assign(new Error(message), { code, stack });
}
