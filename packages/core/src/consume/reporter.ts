import { hasCode, quote } from '../errors';
import { FORMAT, NEWEST_FORMAT } from '../format/limits';
import { isoTime } from '../format/manifest';
import { lifeOf, MAX_REPORT_BYTES, parseReport, type Report, type ReportContent, reportKey } from '../format/report';
import type { FolderId } from '../local/folder-id';
import type { Processes } from '../local/processes';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { abortable, childController } from '../runtime/concurrency';
import { RETRY_LIMITS, retryAfterMsOf } from '../runtime/retries';
import { type Runtime, sleep, withDeadline } from '../runtime/runtime';
import type { ReliableStore } from '../stores/reliable-store';
import { wasThrottled } from '../stores/throttling';
import { mergeReports } from './status';

/** The longest that a stop, or a load, waits for its report to be written. */
const LONGEST_WAIT_MS = 2000;
const RETRY_MS = 5000;

interface ReporterSettings {
  /** With no name, the status goes only to the folder's other processes, whose reports then cover it. */
  name: string | undefined;
  purpose: string;
  heartbeatMs: number;
  processes: Processes;
  folderId: FolderId;
  content(): ReportContent;
  /** Resolves once the application has shown that it is not frozen. */
  confirmAlive?: (signal: AbortSignal) => Promise<void>;
  warn(what: string, cause: unknown): void;
}

/** Writes a process's status to its folder and to the dataset, on each change and as a heartbeat. */
export class Reporter {
  private written: string | undefined;
  private writing: Promise<void> | undefined;
  private isHeartbeatDue = false;
  private cancelHeartbeat = (): void => {};
  private isFailing = false;
  private startedAt: string | undefined;
  private mayReadReports = true;
  private nameIsSharedUntil: number | undefined;
  private readonly stopping = childController().controller;
  private readonly cutOff = childController().controller;

  constructor(
    private readonly objects: ReliableStore,
    private readonly runtime: Runtime,
    private readonly settings: ReporterSettings,
  ) {}

  /** Writes if the status differs from the last one sent. One write at a time, so that none overtakes another. */
  sync(): void {
    if (this.writing || this.stopping.signal.aborted) return;
    if (!this.isHeartbeatDue && JSON.stringify(this.contents()) === this.written) return;
    this.writing = Promise.resolve()
      .then(() => this.write())
      .finally(() => {
        this.writing = undefined;
        this.sync();
      });
  }

  /** Resolves once the present status has been sent, or has had its time. */
  flush(): Promise<void> {
    const written = async (): Promise<void> => {
      for (this.sync(); this.writing; ) await this.writing;
    };
    return withDeadline(this.runtime, this.longestWaitMs(), undefined, (signal) => abortable(written(), signal)).catch(
      () => {},
    );
  }

  /** Leaves the last report as it is, and the folder with the record of a death. */
  fallSilent(): void {
    this.stopping.abort();
    this.cutOff.abort();
    this.settings.processes.recordDeath();
  }

  /** Says that the process has gone, so that a rollout, `wait` and the collector need not wait for its silence. */
  async close(): Promise<void> {
    const { name, processes } = this.settings;
    this.stopping.abort();
    processes.close();
    const cancelDeadline = this.runtime.setTimer(this.longestWaitMs(), () => this.cutOff.abort());
    await this.writing;
    // A process with the same name may stop at the same time, and the report that lands last has to say so.
    while (name !== undefined && this.written && !this.cutOff.signal.aborted) {
      const contents = this.contents();
      if (JSON.stringify(contents) === this.written) break;
      this.written = JSON.stringify(contents);
      await this.send(name, contents.merged);
    }
    cancelDeadline();
    this.cancelHeartbeat();
  }

  /** A store that paces its writes holds back the one under way, and then each attempt at the last one. */
  private longestWaitMs(): number {
    return LONGEST_WAIT_MS + RETRY_LIMITS.throttledReports * (this.objects.capabilities.writeIntervalMs ?? 0);
  }

  /** `merged` also covers the folder's processes that have no report of their own: those with this name, or none. */
  private contents(): { own: ReportContent; merged: ReportContent } {
    const { name, purpose, processes, content } = this.settings;
    const others = processes.others().filter((other) => other.purpose === purpose);
    const current = content();
    const starts = [this.startedAt, current.startedAt, ...others.map(({ status }) => status?.startedAt)];
    [this.startedAt] = starts.filter((start) => start !== undefined).sort();
    const own = { ...current, startedAt: this.startedAt };
    const statusesOf = (wanted: string | undefined): ReportContent[] =>
      others.flatMap(({ reportName, status }) => (reportName === wanted && status ? [status] : []));
    if (name === undefined) return { own, merged: own };
    const [namesake, ...namesakes] = statusesOf(name);
    const all = [...namesakes, ...statusesOf(undefined)];
    if (own.stopped) return { own, merged: namesake ? mergeReports([namesake, ...all]) : own };
    return { own, merged: mergeReports([own, ...(namesake ? [namesake] : []), ...all]) };
  }

  private async write(): Promise<void> {
    const { name, processes, confirmAlive, heartbeatMs } = this.settings;
    const { isHeartbeatDue } = this;
    const contents = this.contents();
    if (this.stopping.signal.aborted) return;
    this.isHeartbeatDue = false;
    this.written = JSON.stringify(contents);
    if (confirmAlive) await abortable(confirmAlive(this.stopping.signal), this.stopping.signal).catch(() => {});
    processes.update({ status: contents.own });
    if (name === undefined || this.stopping.signal.aborted) return;
    if (isHeartbeatDue && !this.isFailing) await this.lookForSharedName(name);
    const retryMs = await this.send(name, contents.merged);
    this.cancelHeartbeat();
    this.cancelHeartbeat = this.runtime.setTimer(Math.min(retryMs ?? heartbeatMs, heartbeatMs), () => {
      this.isHeartbeatDue = true;
      this.sync();
    });
  }

  /** If it fails, it returns how long to wait before the next try. */
  private async send(name: string, content: ReportContent): Promise<number | undefined> {
    const { runtime, settings } = this;
    const sharesName = runtime.elapsed() < (this.nameIsSharedUntil ?? -Infinity) || undefined;
    const report: Report = {
      format: FORMAT,
      reads: NEWEST_FORMAT,
      name,
      folder: await settings.folderId.get(),
      heartbeatMs: settings.heartbeatMs,
      ...content,
      error: sharesName ? { code: 'conflict', message: sharedNameMessage(name) } : content.error,
      sharesName,
      at: isoTime(runtime.now()),
    };
    // A new pod under the same name may overwrite this before the controller has read it, and so make it look lost.
    const needsCopy = report.stopped && report.rollout?.hasTakenUp;
    const copies = needsCopy ? [{ ...report, name: `stopped-${runtime.token()}`, copyOf: name }] : [];
    try {
      await Promise.all([report, ...copies].map((each) => this.put(each)));
      this.isFailing = false;
      return undefined;
    } catch (error) {
      if (!this.isFailing) settings.warn('The report was not written', error);
      this.isFailing = true;
      return RETRY_MS + retryAfterMsOf(error);
    }
  }

  /** A write that is throttled for a moment is sent again, because no heartbeat follows a worker's last report. */
  private async put(report: Report): Promise<unknown> {
    const body = Buffer.from(JSON.stringify(report));
    const { signal } = this.cutOff;
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.objects.putOnce(reportKey(report.name), body, { ...MANIFEST_HEADERS, signal });
      } catch (error) {
        const waitMs = retryAfterMsOf(error);
        if (!wasThrottled(error) || waitMs > LONGEST_WAIT_MS || attempt >= RETRY_LIMITS.throttledReports) throw error;
        await sleep(this.runtime, waitMs, signal);
      }
    }
  }

  /** If another folder has written under this name since this one last did, the two are live at the same time. */
  private async lookForSharedName(name: string): Promise<void> {
    const { runtime, settings } = this;
    if (!this.mayReadReports) return;
    const read = (signal: AbortSignal): ReturnType<ReliableStore['readSmallOnce']> =>
      this.objects.readSmallOnce(reportKey(name), { signal, limit: MAX_REPORT_BYTES });
    const found = await withDeadline(runtime, LONGEST_WAIT_MS, this.stopping.signal, read).catch((error) => {
      // The policies of 0.2.0 let a worker write its report, but not read it.
      this.mayReadReports = !hasCode(error, 'access_denied');
    });
    const other = typeof found === 'object' ? parseReport(found.body) : undefined;
    if (!other?.folder || other.folder === (await settings.folderId.get()) || other.at < (this.startedAt ?? '')) return;
    if (!other.stopped && runtime.elapsed() >= (this.nameIsSharedUntil ?? -Infinity))
      settings.warn('The reports of this worker cannot be relied on', new Error(sharedNameMessage(name)));
    this.nameIsSharedUntil = other.stopped ? undefined : runtime.elapsed() + lifeOf(other);
  }
}

function sharedNameMessage(name: string): string {
  return `Another folder reports under the name ${quote(name)} too. Give each its own --report name`;
}
