import fs from 'node:fs';
import { bestEffort } from '../disk/files';
import { ByteCounter } from './byte-counter';
import { PROGRESS, type RequestProgress } from './request-progress';

/** Tells whether the bytes of uploads are moving. An SDK hands a body over whole, and says nothing until the answer. */
export class Uploads extends ByteCounter<RequestProgress> {
  constructor() {
    super((progress) => progress[PROGRESS.sent] as number);
  }

  /**
   * A value that changes whenever any upload moves. They count together: on a slow link one connection can
   * starve for a while, and one that is really stuck shows once the others have ended.
   */
  mark(): string {
    return `${this.totalBytes} ${this.unacknowledgedBytes()}`;
  }

  /** How much of the uploads that are under way has arrived. */
  deliveredBytes(): number {
    return this.bytesUnderWay - this.unacknowledgedBytes();
  }

  /** The kernel takes megabytes at a time, which a slow link needs minutes to carry. Only Linux says what is left. */
  private unacknowledgedBytes(): number {
    const ports = new Set(
      this.underWay.map((progress) => `${progress[PROGRESS.localPort]} ${progress[PROGRESS.remotePort]}`),
    );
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
