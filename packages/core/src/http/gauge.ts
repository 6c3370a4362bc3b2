import type { ClientRequest } from 'node:http';
import { UPLOAD_SLICE_BYTES } from '../format/limits';

/** How far one request has got. Another thread may be the one that writes it. */
export type Gauge = Float64Array;

/** `sent` counts the bytes that the kernel has taken. */
export const GAUGE = { sent: 0, received: 1, localPort: 2, remotePort: 3 };

export function newGauge(): Gauge {
  return new Float64Array(new SharedArrayBuffer(4 * Float64Array.BYTES_PER_ELEMENT));
}

/** Resolves once a rate limit allows for this many more bytes. */
export type Pace = (bytes: number) => Promise<void> | undefined;

/** Writes a body slice by slice, each once the kernel has taken the one before. */
export function writeInSlices(
  request: ClientRequest,
  body: Buffer,
  { gauge, pace, end }: { gauge: Gauge; pace?: Pace; end(): void },
): void {
  const writeFrom = (start: number): void => {
    if (start >= body.length) return void end();
    const slice = body.subarray(start, start + UPLOAD_SLICE_BYTES);
    request.write(slice, (error) => {
      if (error || request.destroyed) return;
      gauge[GAUGE.sent] = start + slice.length;
      gauge[GAUGE.localPort] ||= request.socket?.localPort ?? 0;
      gauge[GAUGE.remotePort] ||= request.socket?.remotePort ?? 0;
      const next = (): void => writeFrom(start + slice.length);
      if (!pace?.(slice.length)?.then(next)) next();
    });
  };
  // The proxy library writes the header anew as it connects. Between two slices, that would land in the body.
  if (request.socket) writeFrom(0);
  else request.once('socket', () => writeFrom(0));
}
