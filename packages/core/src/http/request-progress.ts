import type { ClientRequest } from 'node:http';
import { UPLOAD_SLICE_BYTES } from '../format/limits';

/** How far one request has got. It is in shared memory, because a worker thread may be the one that updates it. */
export type RequestProgress = Float64Array;

/** The fields of a `RequestProgress`. `sent` counts the bytes that the kernel has taken. */
export const PROGRESS = { sent: 0, received: 1, localPort: 2, remotePort: 3 };

export function newProgress(): RequestProgress {
  return new Float64Array(new SharedArrayBuffer(4 * Float64Array.BYTES_PER_ELEMENT));
}

export function countReceived(progress: RequestProgress, bytes: number): void {
  progress[PROGRESS.received] = (progress[PROGRESS.received] as number) + bytes;
}

/** Resolves once a rate limit allows for this many more bytes. */
export type Pace = (bytes: number) => Promise<void> | undefined;

/** Writes a body slice by slice, each once the kernel has taken the one before, and ends the request. */
export function writeInSlices(request: ClientRequest, body: Buffer, progress: RequestProgress, pace?: Pace): void {
  const writeFrom = (start: number): void => {
    if (start >= body.length) return void request.end();
    const slice = body.subarray(start, start + UPLOAD_SLICE_BYTES);
    request.write(slice, (error) => {
      if (error || request.destroyed) return;
      progress[PROGRESS.sent] = start + slice.length;
      progress[PROGRESS.localPort] ||= request.socket?.localPort ?? 0;
      progress[PROGRESS.remotePort] ||= request.socket?.remotePort ?? 0;
      const next = (): void => writeFrom(start + slice.length);
      if (!pace?.(slice.length)?.then(next)) next();
    });
  };
  // The proxy library writes the header anew as it connects. Between two slices, that would land in the body.
  if (request.socket) writeFrom(0);
  else request.once('socket', () => writeFrom(0));
}
