import fs from 'node:fs';
import type { ClientRequest } from 'node:http';
import { bestEffort } from '../disk/files';
import { UPLOAD_SLICE_BYTES } from '../format/limits';

/** Resolves once a rate limit allows for this many more bytes. */
export type Pace = (bytes: number) => Promise<void> | undefined;

/** Tells whether the bytes of uploads are moving. An SDK hands a body over whole, and says nothing until the answer. */
export class Uploads {
  private acceptedBytes = 0;
  /** With the bytes of each that the kernel has taken. */
  private readonly underWay = new Map<ClientRequest, number>();

  constructor(private readonly pace: Pace = () => undefined) {}

  /** Makes a request write its body slice by slice, each once the kernel has taken the one before. */
  follow(request: ClientRequest): void {
    const end = request.end.bind(request) as (...args: unknown[]) => ClientRequest;
    const writeFrom = (body: Buffer, start: number): void => {
      if (start >= body.length) return void end();
      const slice = body.subarray(start, start + UPLOAD_SLICE_BYTES);
      request.write(slice, (error) => {
        if (error || request.destroyed) return;
        this.acceptedBytes += slice.length;
        if (this.underWay.has(request)) this.underWay.set(request, start + slice.length);
        const next = (): void => writeFrom(body, start + slice.length);
        if (!this.pace(slice.length)?.then(next)) next();
      });
    };
    request.end = (...args: unknown[]): ClientRequest => {
      const [body] = args;
      const isLarge = args.length === 1 && Buffer.isBuffer(body) && body.length > UPLOAD_SLICE_BYTES;
      if (!isLarge || !request.hasHeader('content-length')) return end(...args);
      this.underWay.set(request, 0);
      request.once('close', () => this.underWay.delete(request));
      // The proxy library writes the header anew as it connects. Between two slices, that would land in the body.
      if (request.socket) writeFrom(body, 0);
      else request.once('socket', () => writeFrom(body, 0));
      return request;
    };
  }

  /**
   * Differs from the last call's if any upload has moved since. They count together: on a slow link one connection can
   * starve for a while, and one that is really stuck shows once the others have ended.
   */
  mark(): string {
    return `${this.acceptedBytes} ${this.unacknowledgedBytes()}`;
  }

  /** How much of the uploads that are under way has arrived. */
  deliveredBytes(): number {
    return [...this.underWay.values()].reduce((sum, bytes) => sum + bytes, 0) - this.unacknowledgedBytes();
  }

  /** The kernel takes megabytes at a time, which a slow link needs minutes to carry. Only Linux says what is left. */
  private unacknowledgedBytes(): number {
    const ports = new Set([...this.underWay.keys()].map(({ socket }) => `${socket?.localPort} ${socket?.remotePort}`));
    if (ports.size === 0) return 0;
    const tables = ['tcp', 'tcp6'].map((name) => bestEffort(() => fs.readFileSync(`/proc/net/${name}`, 'latin1')));
    const rows = tables.join('\n').matchAll(/^ *\d+: \w+:(\w+) \w+:(\w+) \w+ (\w+):/gm);
    let total = 0;
    for (const row of rows) {
      const [local, remote, queued = 0] = row.slice(1).map((hex) => Number.parseInt(hex, 16));
      if (ports.has(`${local} ${remote}`)) total += queued;
    }
    return total;
  }
}
