import { hasCode } from '../errors';
import { encodeJson } from '../format/json';
import { FORMAT } from '../format/limits';
import { isoTime } from '../format/manifest';
import { type RolloutReport, rolloutReportKey } from '../format/rollout-report';
import type { Dataset } from '../manifest/dataset';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';

const HEARTBEAT_MS = 5000;

type Content = Omit<RolloutReport, 'format' | 'at' | 'heartbeatMs'>;

/** Writes the controller's report, on each change and as a heartbeat. The rollout neither waits for that nor needs it. */
export class RolloutReporter {
  private newest: RolloutReport | undefined;
  private stored: RolloutReport | undefined;
  private updatedAt: number | undefined;
  private sentAt = Number.NEGATIVE_INFINITY;
  private writing: Promise<void> | undefined;
  private isRefused = false;

  constructor(
    private readonly dataset: Dataset,
    private readonly channel: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  update(content: Content): void {
    const { runtime } = this.dataset;
    const elapsed = runtime.elapsed();
    // A controller that needs long to read a large fleet's reports must not be taken for dead.
    const heartbeatMs = HEARTBEAT_MS + Math.ceil(elapsed - (this.updatedAt ?? elapsed));
    this.updatedAt = elapsed;
    this.newest = { format: FORMAT, at: isoTime(runtime.now()), heartbeatMs, ...content };
    if (!this.writing && (this.hasNews() || elapsed - this.sentAt >= HEARTBEAT_MS)) this.writing = this.write();
  }

  /** Stores the last failures, which nothing else will remember. */
  async finish(): Promise<void> {
    await this.writing;
    if (this.newest?.failures.length && this.hasNews()) await this.write();
  }

  private hasNews(): boolean {
    const essenceOf = (report: RolloutReport | undefined): string =>
      [report?.wave, report?.waitingFor, report?.failures.length].join();
    return essenceOf(this.newest) !== essenceOf(this.stored);
  }

  private async write(): Promise<void> {
    const { dataset, newest, signal } = this;
    if (!newest || this.isRefused) return;
    this.sentAt = dataset.runtime.elapsed();
    await dataset.objects
      .putOnce(rolloutReportKey(this.channel), encodeJson(newest), { ...MANIFEST_HEADERS, signal })
      .then(
        () => {
          this.stored = newest;
        },
        (error) => {
          // The policies of 0.2.0 do not let a publisher write here.
          this.isRefused = !this.stored && hasCode(error, 'access_denied');
        },
      );
    this.writing = undefined;
  }
}
