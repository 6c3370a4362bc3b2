import type { Readable, Writable } from 'node:stream';

/** Where one run of a command reads and writes: the process's own streams, or those of one call from Python. */
export interface Streams {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: ErrorStream;
}

export type ErrorStream = Writable & { isTTY?: boolean; columns?: number };

export function isTerminal(stream: ErrorStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}
