import { FORMAT, SHARED_FORMAT } from '../format/limits';
import { isoTime } from '../format/manifest';
import { reportKey } from '../format/report';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { childController } from '../runtime/concurrency';
import { askedRestMs } from '../runtime/retries';
import type { Runtime } from '../runtime/runtime';
import type { ReliableStore } from '../stores/reliable-store';
import type { ReportContent } from './status';

const LAST_WORD_MS = 2000;
const RETRY_MS = 5000;

interface Worker {
  name: string;
  heartbeatMs: number;
  content(): ReportContent;
  warn(what: string, cause: unknown): void;
}

/** Writes a worker's status to the dataset, on each change and as a heartbeat. It never holds the worker up. */
export class Reporter {
  private written: string | undefined;
  private writing: Promise<void> | undefined;
  private cancelHeartbeat = (): void => {};
  private failing = false;
  private stopping = false;
  private readonly cutOff = childController().controller;

  constructor(
    private readonly objects: ReliableStore,
    private readonly runtime: Runtime,
    private readonly worker: Worker,
  ) {}

  /** Writes if the status differs from the last one sent. One write at a time, so that none overtakes another. */
  sync(): void {
    if (this.writing || this.stopping || JSON.stringify(this.worker.content()) === this.written) return;
    this.writing = Promise.resolve()
      .then(() => this.write())
      .finally(() => {
        this.writing = undefined;
        this.sync();
      });
  }

  /** Says that the worker has gone, so that `wait` and the collector need not wait for its silence. */
  async close(): Promise<void> {
    this.stopping = true;
    const cancelDeadline = this.runtime.setTimer(LAST_WORD_MS, () => this.cutOff.abort());
    await this.writing;
    if (this.written) await this.write();
    cancelDeadline();
    this.cancelHeartbeat();
  }

  private async write(): Promise<void> {
    const { runtime, worker } = this;
    const { name, heartbeatMs } = worker;
    const content = worker.content();
    this.written = JSON.stringify(content);
    const body = Buffer.from(
      JSON.stringify({
        format: FORMAT,
        reads: SHARED_FORMAT,
        name,
        heartbeatMs,
        ...content,
        at: isoTime(runtime.now()),
      }),
    );
    let restMs = heartbeatMs;
    try {
      await this.objects.putOnce(reportKey(name), body, { ...MANIFEST_HEADERS, signal: this.cutOff.signal });
      this.failing = false;
    } catch (error) {
      if (!this.failing) worker.warn('The report was not written', error);
      this.failing = true;
      restMs = Math.min(RETRY_MS + askedRestMs(error), heartbeatMs);
    }
    this.cancelHeartbeat();
    this.cancelHeartbeat = runtime.setTimer(restMs, () => {
      this.written = 'due';
      this.sync();
    });
  }
}
