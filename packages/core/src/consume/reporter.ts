import { FORMAT } from '../format/limits';
import { isoTime } from '../format/manifest';
import { type Report, reportKey } from '../format/report';
import type { Dataset } from '../manifest/dataset';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { childController } from '../runtime/concurrency';
import type { Journal } from './journal';

const LAST_WORD_MS = 2000;
const RETRY_MS = 5000;
const MAX_ERROR_LENGTH = 1000;

/** Writes a worker's status to the dataset, on each change and as a heartbeat. It never holds the worker up. */
export class Reporter {
  private written: string | undefined;
  private writing: Promise<void> | undefined;
  private cancelHeartbeat = (): void => {};
  private failing = false;
  private stopping = false;
  private readonly cutOff = childController().controller;

  constructor(
    private readonly dataset: Dataset,
    private readonly journal: Journal,
    private readonly name: string,
    private readonly heartbeatMs: number,
  ) {}

  /** Writes if the status differs from the last one sent. One write at a time, so that none overtakes another. */
  sync(): void {
    if (this.writing || this.stopping || JSON.stringify(this.content()) === this.written) return;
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
    const cancelDeadline = this.dataset.runtime.setTimer(LAST_WORD_MS, () => this.cutOff.abort());
    await this.writing;
    if (this.written) await this.write();
    cancelDeadline();
    this.cancelHeartbeat();
  }

  private content(): Omit<Report, 'at'> {
    const { channel, version, staged, lastError, state } = this.journal.status();
    const error = lastError && { code: lastError.code, message: lastError.message.slice(0, MAX_ERROR_LENGTH) };
    const { name, heartbeatMs } = this;
    return {
      format: FORMAT,
      name,
      channel,
      heartbeatMs,
      version,
      staged: staged?.version,
      error,
      stopped: state === 'stopped' || undefined,
    };
  }

  private async write(): Promise<void> {
    const { runtime, requests, objects } = this.dataset;
    const content = this.content();
    this.written = JSON.stringify(content);
    const body = Buffer.from(JSON.stringify({ ...content, at: isoTime(runtime.now()) }));
    try {
      await requests.once({ signal: this.cutOff.signal }, (signal) =>
        objects.raw.put(reportKey(this.name), body, { ...MANIFEST_HEADERS, signal }),
      );
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.journal.warn('The report was not written', error);
      this.failing = true;
    }
    this.cancelHeartbeat();
    this.cancelHeartbeat = runtime.setTimer(
      this.failing ? Math.min(RETRY_MS, this.heartbeatMs) : this.heartbeatMs,
      () => {
        this.written = 'due';
        this.sync();
      },
    );
  }
}
