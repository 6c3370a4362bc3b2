import { groupBy, sha256Hex, type WorkerStatus } from '@snapset/core';
import type { ErrorGroup } from './api';

const EXAMPLES = 3;
/** Up to this many errors that differ only in their particulars are shown one by one. */
const FEW_VARIANTS = 3;
/** Random ids anywhere; and addresses and long numbers, unless they are in a path, where they name another file. */
const PARTICULARS =
  /\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b|\b(?=\d*[a-f])[0-9a-f]{12,}\b|\b(?=\d)(?<!\/[^\s'"]{0,200})(?:\d+(?:\.\d+){3}(?::\d+)?|\d{4,})\b/gi;

export interface WorkersWithError {
  group: ErrorGroup;
  workers: WorkerStatus[];
}

/** The most common first. A group's message is true of each of its workers. */
export function groupErrors(failing: WorkerStatus[]): WorkersWithError[] {
  const variants = [...groupBy(failing, (worker) => keyOf(worker, withoutName(worker))).values()];
  const patternOf = (worker: WorkerStatus): string => withoutName(worker).replace(PARTICULARS, '…');
  const unique = variants.filter((workers) => workers.length === 1).flat();
  const similar = [...groupBy(unique, (worker) => keyOf(worker, patternOf(worker))).values()];
  return [
    ...variants.filter((workers) => workers.length > 1).map((workers) => groupOf(workers, withoutName)),
    ...similar.flatMap((workers) =>
      workers.length > FEW_VARIANTS
        ? groupOf(workers, patternOf, sharedText(workers))
        : workers.map((worker) => groupOf([worker], withoutName)),
    ),
  ].sort((a, b) => b.workers.length - a.workers.length || (a.group.message < b.group.message ? -1 : 1));
}

function groupOf(
  workers: [WorkerStatus, ...WorkerStatus[]],
  textOf: (worker: WorkerStatus) => string,
  shared = textOf(workers[0]),
): WorkersWithError {
  const [first] = workers;
  const { code = '', message = '' } = first.error ?? {};
  const group = {
    id: sha256Hex(keyOf(first, textOf(first))).slice(0, 12),
    code,
    message: workers.every(({ error }) => error?.message === message) ? message : shared,
    workers: workers.length,
    examples: workers.slice(0, EXAMPLES).map(({ name }) => name),
  };
  return { group, workers };
}

/** The first worker's message, with only those of its particulars that all the workers have. */
function sharedText(workers: [WorkerStatus, ...WorkerStatus[]]): string {
  const particulars = workers.map((worker) => withoutName(worker).match(PARTICULARS) ?? []);
  let position = -1;
  return withoutName(workers[0]).replace(PARTICULARS, (found) => {
    position++;
    return particulars.every((each) => each[position] === found) ? found : '…';
  });
}

function keyOf({ error }: WorkerStatus, text: string): string {
  return JSON.stringify([error?.code, text]);
}

/** A name as short as "a" is more likely to be a word of the message. */
function withoutName({ name, error }: WorkerStatus): string {
  const message = error?.message ?? '';
  if (name.length <= 2) return message;
  const isInWord = (at: number): boolean =>
    /[\p{L}\d]/u.test(`${message[at - 1] ?? ''}${message[at + name.length] ?? ''}`);
  return message.replaceAll(name, (found, at: number) => (isInWord(at) ? found : '<worker>'));
}
