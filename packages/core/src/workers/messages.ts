// What passes between the calling thread and the worker threads.

export interface TaskRequest {
  id: number;
  name: string;
  input: unknown;
  buffers: Uint8Array[];
  /** The tasks of one sequence share their state. */
  sequence?: number;
  /** The task spends its time waiting, so it runs beside the others. The rest take turns. */
  isWaiting?: boolean;
}

export type WorkerRequest = TaskRequest | { closeSequence: number };

export type WorkerResponse = 'ready' | { id: number; output?: unknown; failure?: SerializedError };

/** An error as plain data, because a message drops an error's own fields. */
export interface SerializedError {
  message: string;
  stack?: string;
  [field: string]: unknown;
}

export function serializeError(error: unknown): SerializedError {
  if (!(error instanceof Error)) return { message: String(error) };
  const fields = Object.getOwnPropertyNames(error)
    .map((name) => [name, Reflect.get(error, name)])
    .filter(([, value]) => !['object', 'function'].includes(typeof value));
  return { ...Object.fromEntries(fields), message: error.message, stack: error.stack };
}
