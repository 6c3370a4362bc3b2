import fs from 'node:fs';
import type { ClientRequest } from 'node:http';
import { bestEffort } from '../disk/files';
import { UPLOAD_SLICE_BYTES } from '../format/limits';
import { sumOf } from '../format/tree';
import { GAUGE, type Gauge, newGauge, type Pace, writeInSlices } from './gauge';

/** Tells whether the bytes of uploads are moving. An SDK hands a body over whole, and says nothing until the answer. */
export class Uploads {
  private endedBytes = 0;
  private readonly underWay = new Set<Gauge>();

  constructor(private readonly pace?: Pace) {}

  /** Makes a request write a large body in slices. */
  follow(request: ClientRequest): void {
    const end = request.end.bind(request) as (...args: unknown[]) => ClientRequest;
    request.end = (...args: unknown[]): ClientRequest => {
      const [body] = args;
      const isLarge = args.length === 1 && Buffer.isBuffer(body) && body.length > UPLOAD_SLICE_BYTES;
      if (!isLarge || !request.hasHeader('content-length')) return end(...args);
      const gauge = newGauge();
      request.once('close', this.watch(gauge));
      writeInSlices(request, body, { gauge, pace: this.pace, end });
      return request;
    };
  }

  /** Returns the function to call when that upload has ended. */
  watch(gauge: Gauge): () => void {
    this.underWay.add(gauge);
    return () => {
      if (this.underWay.delete(gauge)) this.endedBytes += gauge[GAUGE.sent] as number;
    };
  }

  /**
   * Differs from the last call's if any upload has moved since. They count together: on a slow link one connection can
   * starve for a while, and one that is really stuck shows once the others have ended.
   */
  mark(): string {
    return `${this.endedBytes + this.sentBytes()} ${this.unacknowledgedBytes()}`;
  }

  /** How much of the uploads that are under way has arrived. */
  deliveredBytes(): number {
    return this.sentBytes() - this.unacknowledgedBytes();
  }

  private sentBytes(): number {
    return sumOf([...this.underWay], (gauge) => gauge[GAUGE.sent] as number);
  }

  /** The kernel takes megabytes at a time, which a slow link needs minutes to carry. Only Linux says what is left. */
  private unacknowledgedBytes(): number {
    const ports = new Set([...this.underWay].map((gauge) => `${gauge[GAUGE.localPort]} ${gauge[GAUGE.remotePort]}`));
    let total = 0;
    for (const name of ['tcp', 'tcp6']) {
      // Reading a table takes the kernel milliseconds.
      if (ports.size === 0) break;
      const table = bestEffort(() => fs.readFileSync(`/proc/net/${name}`, 'latin1')) ?? '';
      for (const row of table.matchAll(/^ *\d+: \w+:(\w+) \w+:(\w+) \w+ (\w+):/gm)) {
        const [local, remote, queued = 0] = row.slice(1).map((hex) => Number.parseInt(hex, 16));
        if (ports.delete(`${local} ${remote}`)) total += queued;
      }
    }
    return total;
  }
}
